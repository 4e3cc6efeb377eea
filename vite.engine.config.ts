import { defineConfig, type Plugin } from 'vite';
import { problemJsonSchema } from './src/engine/run/json-schema.ts';

const schemaFile: Plugin = {
  name: 'problem-schema',
  generateBundle() {
    const source = `${JSON.stringify(problemJsonSchema(), null, 2)}\n`;
    this.emitFile({ type: 'asset', fileName: 'problem.schema.json', source });
  },
};

// The library and the command line, with their dependencies inside: a few files load fastest.
// `--mode bench` bundles the benchmarks in the same way, so that they time the code that ships.
export default defineConfig(({ mode }) => {
  const isBench = mode === 'bench';
  const input: Record<string, string> = isBench
    ? { main: 'src/bench/main.ts', thread: 'src/bench/thread.ts' }
    : { index: 'src/engine/index.ts', cli: 'src/cli/main.ts' };
  return {
    publicDir: false,
    plugins: [!isBench && schemaFile],
    // Papa Parse's main file also reaches for Node's streams.
    resolve: { alias: { papaparse: 'papaparse/papaparse.min.js' } },
    ssr: { noExternal: true, resolve: { mainFields: ['module', 'main'] } },
    build: {
      ssr: true,
      ssrEmitAssets: true,
      target: 'node20',
      outDir: isBench ? 'dist/bench' : 'dist',
      emptyOutDir: isBench,
      license: { fileName: 'third-party-licenses.md' },
      rolldownOptions: {
        input,
        // The library also runs in browsers, so the bundler must add nothing that needs Node.
        platform: 'neutral',
        output: { chunkFileNames: 'chunk-[name].js' },
      },
    },
  };
});
