import { defineConfig } from 'vite';

// The library and the command line, with their dependencies inside: few files load fastest.
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true, resolve: { mainFields: ['module', 'main'] } },
  build: {
    ssr: true,
    target: 'node20',
    emptyOutDir: false,
    license: { fileName: 'third-party-licenses.md' },
    rolldownOptions: {
      input: { index: 'src/engine/index.ts', cli: 'src/cli/main.ts' },
      // The library also runs in browsers, so the bundler must add nothing that needs Node.
      platform: 'neutral',
      output: { chunkFileNames: 'chunks/[name].js' },
    },
  },
});
