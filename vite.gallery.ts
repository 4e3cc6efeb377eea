import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import type { Plugin } from 'vite';

const MODULE = 'virtual:gallery';

/** Serves the list of `public/problems` as a module, so that a new file is a new gallery entry. */
export function gallery(): Plugin {
  let folder = '';
  return {
    name: 'gallery',
    configResolved: (config) => void (folder = join(config.publicDir, 'problems')),
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
    load(id) {
      if (id !== `\0${MODULE}`) return null;
      const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
      const entries = files.map((file) => {
        const { name, description, topic } = parse(readFileSync(join(folder, file), 'utf8'));
        return { id: file.slice(0, -'.json'.length), name, description, topic };
      });
      return `export default ${JSON.stringify(entries)};`;
    },
  };
}
