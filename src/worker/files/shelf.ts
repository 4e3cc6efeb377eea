// Loading a problem together with its files, in a worker.
import { FileStore } from '../../engine/files/file-store.ts';
import { folderOf, joinPath } from '../../engine/files/paths.ts';
import { filesInMemory } from '../../engine/files/source.ts';
import type { Problem } from '../../engine/problem/problem.ts';
import { loadProblemWithFiles, type ProblemSource } from '../../engine/run/load.ts';
import type { FileAccess } from '../../engine/run/read-assets.ts';
import { NO_PARCEL, readBatches, type Parcel } from './batches.ts';

/** The present files, and those of a change that is being tried. */
const MOST_KEPT = 2;
const stores = new Map<string, Promise<FileStore>>();

/** The same store for the same files, so that an edit of the text reads no mesh again. */
export function storeOf(files: Parcel): Promise<FileStore> {
  const key = JSON.stringify([files.batches, files.gallery]);
  const store = stores.get(key) ?? readBatches(files).then((batch) => new FileStore(filesInMemory(batch)));
  stores.delete(key);
  stores.set(key, store);
  for (const old of [...stores.keys()].slice(0, -MOST_KEPT)) stores.delete(old);
  return store;
}

export async function loadWithParcel(
  source: ProblemSource,
  files = NO_PARCEL,
  options: Partial<FileAccess> = {},
): Promise<Problem> {
  return loadProblemWithFiles(source, { store: await storeOf(files), path: files.path, ...options });
}

/** Where a file that another names would lie. Another machine's absolute path is tried there by its tail. */
export function expectedPath(reference: string, from: string): string {
  const plain = reference.replaceAll('\\', '/').replace(/^[a-z]+:\/\//i, '');
  return joinPath(folderOf(from), plain.replace(/^([a-z]:)?\/+/i, ''));
}
