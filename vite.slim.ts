// Keeps the unused parts of libraries out of the page's first load.
import { createRequire } from 'node:module';
import type { Plugin } from 'vite';

/**
 * The scene brings its own shaders, but three's renderer lists those of every built-in material. Emptying that
 * list lets the bundler drop them from the first load.
 */
export function withoutBuiltInShaders(): Plugin {
  const list = /const ShaderChunk = \{[^}]*\}/;
  return {
    name: 'without-built-in-shaders',
    transform: {
      filter: { id: /three\.module\.js$/ },
      handler(code) {
        if (!list.test(code)) this.error('three no longer lists its shaders as ShaderChunk.');
        return code.replace(list, 'const ShaderChunk = { colorspace_pars_fragment }');
      },
    },
  };
}

/**
 * Every zod schema carries the code that writes it as JSON Schema, which only the build needs. Without those
 * methods the bundler drops it.
 */
export function withoutJsonSchemaWriters(): Plugin {
  const writers = /inst\._zod\.processJSONSchema = \([^)]*\) => processors\.\w+\([^)]*\);/g;
  const methods = /create(Standard|To)JSONSchemaMethod\(this, [^)]*\)/g;
  return {
    name: 'without-json-schema-writers',
    transform: {
      filter: { id: /zod\/v4\/classic\/schemas\.js$/ },
      handler(code) {
        if (!code.match(writers) || !code.match(methods))
          this.error('zod now writes JSON Schema another way.');
        return code.replace(writers, '').replace(methods, 'undefined');
      },
    },
  };
}

/** ml-matrix exports one CommonJS file, from which nothing can be dropped. Its sources are modules. */
export const ML_MATRIX_SOURCES = createRequire(import.meta.url)
  .resolve('ml-matrix')
  .replace(/matrix\.js$/, 'src/index.js');
