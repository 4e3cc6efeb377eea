import { defineConfig } from 'vitest/config';

// `--mode install` runs the tests that need the built package instead of the others.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'install' ? 'install/*.test.ts' : 'src/**/*.test.{ts,tsx}'],
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
}));
