import { createRequire } from 'node:module';
import { join } from 'node:path';
import { defineConfig, type Plugin } from 'vite';
import { problemJsonSchema } from './src/engine/run/json-schema.ts';

const YAML_FOR_BROWSERS = join(
  createRequire(import.meta.url).resolve('yaml/package.json'),
  '../browser/index.js',
);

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
    : { index: 'src/engine/index.ts', node: 'src/node/index.ts', cli: 'src/cli/main.ts' };
  return {
    publicDir: false,
    plugins: [!isBench && schemaFile],
    // The main files of these two also reach for parts of Node.
    resolve: { alias: { papaparse: 'papaparse/papaparse.min.js', yaml: YAML_FOR_BROWSERS } },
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
