// The package's `atlas-planner/node`. Whatever is exported here must keep working in later releases.
import { fileURLToPath } from 'node:url';
import { FileStore } from '../engine/files/file-store.ts';
import { InputError, type Problem } from '../engine/index.ts';
import { loadProblemWithFiles } from '../engine/run/load.ts';
import { absolutePath, DISK } from './disk.ts';

/** Reads a problem, a result or a zip from the disk, with the robot and the meshes that it names. */
export async function loadFile(source: string | URL): Promise<Problem> {
  const file = source instanceof URL && source.protocol === 'file:' ? fileURLToPath(source) : source;
  if (typeof file !== 'string') throw new InputError(['file'], 'must be a path or a file: URL.');
  const [store, path] = [new FileStore(DISK), absolutePath(file)];
  const bytes = await store.read(path);
  if (!bytes) throw new InputError([], `There is no file "${file}".`);
  return loadProblemWithFiles(bytes, { store, path, recordFolder: absolutePath });
}
