import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { gallery } from './vite.gallery.ts';
import { manual } from './vite.manual.ts';
import { ML_MATRIX_SOURCES, withoutBuiltInShaders, withoutJsonSchemaWriters } from './vite.slim.ts';

/** WebKit runs a worker's entry a second time if a chunk imports from it, so shared code must lie elsewhere. */
function entryWithoutExports(): Plugin {
  return {
    name: 'entry-without-exports',
    options: (options) => ({ ...options, preserveEntrySignatures: 'strict' }),
  };
}

export default defineConfig({
  base: './',
  // No fallback to index.html: a missing problem file is then a plain 404.
  appType: 'mpa',
  plugins: [react(), gallery(), manual(), withoutBuiltInShaders()],
  resolve: { alias: { 'ml-matrix': ML_MATRIX_SOURCES } },
  worker: {
    format: 'es',
    plugins: () => [entryWithoutExports(), withoutJsonSchemaWriters()],
    // In one piece, what a worker needs at once compresses better.
    rolldownOptions: { output: { codeSplitting: { groups: [{ name: 'core', tags: ['$initial'] }] } } },
  },
  // Otherwise the worker's packages are found only once it starts, and the first visit reloads.
  optimizeDeps: { entries: ['index.html', 'src/worker/worker.ts'] },
  build: {
    outDir: 'dist/page',
    target: 'es2023',
    chunkSizeWarningLimit: 1200,
    license: { fileName: 'third-party-licenses.md' },
  },
});
