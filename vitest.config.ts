import { defineConfig } from 'vitest/config';

const TIMEOUTS = { testTimeout: 60_000, hookTimeout: 60_000 };

const UNIT_TESTS = [
  // The engine keeps no state between problems, so its tests can share one import of it.
  { name: 'engine', include: ['src/engine/**/*.test.ts'], isolate: false },
  { name: 'others', include: ['src/**/*.test.{ts,tsx}'], exclude: ['src/engine/**'] },
];
const INSTALL_TESTS = [{ name: 'install', include: ['install/*.test.ts'] }];

// `--mode install` runs the tests that need the built package instead of the others.
export default defineConfig(({ mode }) => ({
  test: {
    maxWorkers: '100%',
    projects: (mode === 'install' ? INSTALL_TESTS : UNIT_TESTS).map((test) => ({
      test: { ...TIMEOUTS, ...test },
    })),
  },
}));
