import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { parse } from 'jsonc-parser';
import type { Plugin } from 'vite';

const MODULE = 'virtual:gallery';

/** A robot keeps its files in a folder of its own. The paths are relative to the problems' folder. */
function filesOf(robot: { file: string } | undefined, folder: string): string[] {
  if (!robot) return [];
  const own = posix.dirname(robot.file);
  return readdirSync(join(folder, own), { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, own, path)).isFile())
    .map((path) => posix.join(own, ...path.split(sep)))
    .sort();
}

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
        const { name, description, topic, robot } = parse(readFileSync(join(folder, file), 'utf8'));
        return {
          id: file.slice(0, -'.json'.length),
          name,
          description,
          topic,
          files: filesOf(robot, folder),
        };
      });
      return `export default ${JSON.stringify(entries)};`;
    },
  };
}
