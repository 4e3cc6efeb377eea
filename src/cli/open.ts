import { existsSync, statSync } from 'node:fs';
import { FileStore } from '../engine/files/file-store.ts';
import { folderOf, joinPath, relativePath } from '../engine/files/paths.ts';
import type { Problem } from '../engine/problem/problem.ts';
import { loadProblemWithFiles, type ProblemSource } from '../engine/run/load.ts';
import { absolutePath, DISK } from '../node/disk.ts';
import { PACKAGE_ROOT, protectInput } from './files.ts';

/** The disk's files, none of which `--out` may then overwrite. */
export function inputStore(): FileStore {
  return new FileStore({
    ...DISK,
    readFile(path) {
      const bytes = DISK.readFile(path);
      if (bytes) protectInput(path);
      return bytes;
    },
  });
}

/** A path as output must give it: from the folder of `out`, or absolute if nobody knows where the output goes. */
export function pathFrom(out: string | undefined, path: string): string {
  if (out === undefined || out === '-') return absolutePath(path);
  return relativePath(folderOf(absolutePath(out)), absolutePath(path)) || '.';
}

/** Where what `readProblemInput` gave for a name lies. Standard input counts as a file of the working folder. */
function pathOf(name: string): string {
  const isOwn = name === '-' || (existsSync(name) && !statSync(name).isDirectory());
  return isOwn ? joinPath('', name) : joinPath(PACKAGE_ROOT, `public/problems/${name}.json`);
}

/** Loads what was read for `name`, with the files that it names. `out` is where results will be saved. */
export function openProblem(source: ProblemSource, name: string, out?: string): Promise<Problem> {
  const recordFolder = (folder: string): string => pathFrom(out, folder);
  return loadProblemWithFiles(source, { store: inputStore(), path: pathOf(name), recordFolder });
}
