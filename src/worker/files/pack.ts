import { zipSync } from 'fflate';
import { FileStore } from '../../engine/files/file-store.ts';
import { joinPath } from '../../engine/files/paths.ts';
import { filesInMemory } from '../../engine/files/source.ts';
import { loadProblemWithFiles } from '../../engine/run/load.ts';
import { NO_PARCEL, readBatches } from './batches.ts';

const LICENCE = /(^|\/)(licen[cs]e|copying|notice)[^/]*$/i;

/** A zip of a problem and the files that it reads, or of all of them if it does not load. */
export async function pack(text: string, files = NO_PARCEL): Promise<Uint8Array<ArrayBuffer>> {
  const all = await readBatches(files);
  const store = new FileStore(filesInMemory(all));
  const loads = await loadProblemWithFiles(text, { store, path: files.path, visuals: true }).then(
    Boolean,
    () => false,
  );
  const entries = [...all].filter(([path]) => !loads || store.used.has(path) || LICENCE.test(path));
  entries.push([files.path, new TextEncoder().encode(text)]);
  // Paths that climb out of the problem's folder need folders to climb through.
  const climbs = Math.max(...entries.map(([path]) => path.split('/').filter((part) => part === '..').length));
  const home = 'problem/'.repeat(climbs);
  const zipped = zipSync(Object.fromEntries(entries.map(([path, bytes]) => [joinPath(home, path), bytes])), {
    level: 3,
  });
  return zipped as Uint8Array<ArrayBuffer>;
}
