import { extensionOf, nameOf } from '../../engine/files/paths.ts';
import { LIMITS } from '../../engine/input/limits.ts';
import type { FileSource } from '../../engine/files/source.ts';
import type { Batch } from '../../worker/files/batches.ts';
import { useFiles } from './state.ts';

/** What was chosen in a dialog, or dropped. */
export type Offered = File | FileSystemEntry;

interface Found {
  readonly path: string;
  read(): Promise<Uint8Array>;
}

export const MESH_FILE = /\.(stl|obj|dae|gltf|glb)$/i;
/** Of the many files in a package, only these matter. Some are there to be refused by name, and licences to be passed on. */
const USEFUL =
  /\.(jsonc?|urdf|srdf|xacro|xml|mjcf|ya?ml|stl|obj|mtl|dae|gltf|glb|bin|sdf|usd.?)$|(^|\/)(licen[cs]e|copying|notice)[^/]*$/i;
const HIDDEN = /^(\.|node_modules$|__MACOSX$)/;

function fromFile(file: File, path = file.webkitRelativePath || file.name): Found {
  return {
    path,
    async read() {
      if (file.size > LIMITS.allFilesBytes) throw tooMuch();
      return new Uint8Array(await file.arrayBuffer());
    },
  };
}

function tooMuch(): Error {
  return new Error(`The files exceed ${LIMITS.allFilesBytes / 2 ** 20} MB. Choose the robot's own folder.`);
}

async function* walk(offered: Offered): AsyncGenerator<Found> {
  if (offered instanceof File) yield fromFile(offered);
  else if (offered.isFile) {
    const file = await new Promise<File>((...settle) => (offered as FileSystemFileEntry).file(...settle));
    yield fromFile(file, offered.fullPath.slice(1));
  } else {
    const reader = (offered as FileSystemDirectoryEntry).createReader();
    const next = (): Promise<FileSystemEntry[]> => new Promise((...settle) => reader.readEntries(...settle));
    for (let entries = await next(); entries.length; entries = await next())
      for (const entry of entries) if (!HIDDEN.test(entry.name)) yield* walk(entry);
  }
}

async function* entriesOf(zip: FileSource, folder = ''): AsyncGenerator<Found> {
  for (const name of (await zip.listFolder?.(folder.slice(0, -1))) ?? []) {
    const path = folder + name;
    if (name.endsWith('/')) yield* entriesOf(zip, path);
    else yield { path, read: async () => (await zip.readFile(path)) as Uint8Array };
  }
}

/** The files within folders and zips. A file offered by itself counts whatever its name. */
export async function readOffered(offered: readonly Offered[]): Promise<Batch> {
  const found: Found[] = [];
  const isUseful = ({ path }: Found): boolean => USEFUL.test(path) && !HIDDEN.test(nameOf(path));
  for (const each of offered) {
    for await (const file of walk(each)) {
      if (file.path !== each.name) found.push(...[file].filter(isUseful));
      else if (extensionOf(file.path) !== 'zip') found.push(file);
      else {
        const { openZip } = await import('../../engine/files/zip.ts');
        for await (const entry of entriesOf(openZip(await file.read(), file.path)))
          if (isUseful(entry)) found.push(entry);
      }
      if (found.length > LIMITS.zipEntries)
        throw new Error(`There are more than ${LIMITS.zipEntries} files.`);
    }
  }
  const batch = new Map<string, Uint8Array>();
  let [bytes, painted] = [0, performance.now()];
  for (const { path, read } of found) {
    if (performance.now() > painted + 100) {
      useFiles.setState({ loading: { file: path, done: batch.size, total: found.length } });
      // Unpacking never waits, and would keep the progress from being drawn.
      await new Promise((resolve) => setTimeout(resolve));
      painted = performance.now();
    }
    const content = await read();
    if ((bytes += content.length) > LIMITS.allFilesBytes) throw tooMuch();
    batch.set(path, content);
  }
  return batch;
}
