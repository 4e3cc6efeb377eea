import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { gallery } from './vite.gallery.ts';

export default defineConfig({
  base: './',
  // No fallback to index.html: a missing problem file is then a plain 404.
  appType: 'mpa',
  plugins: [react(), gallery()],
  worker: { format: 'es' },
  build: {
    outDir: 'dist/page',
    target: 'es2023',
    chunkSizeWarningLimit: 1200,
    license: { fileName: 'third-party-licenses.md' },
  },
});
