import { joinPath } from './paths.ts';

type Awaitable<T> = T | Promise<T>;

/** Where a problem's other files come from. Paths have forward slashes, and may begin with `../`. */
export interface FileSource {
  /** Undefined if there is no such file. */
  readFile(path: string): Awaitable<Uint8Array | ArrayBuffer | string | undefined>;
  /** The names in a folder, those of folders with a final slash. It lets packages be found in more places. */
  listFolder?(path: string): Awaitable<readonly string[] | undefined>;
}

/** Files by their paths. A function stands for bytes that are made when first needed. */
export function filesInMemory(
  files: Iterable<readonly [string, Uint8Array | string | (() => Uint8Array)]>,
): FileSource {
  const contents = new Map([...files].map(([path, content]) => [joinPath('', path), content]));
  const folders = new Map<string, Set<string>>();
  for (const path of contents.keys()) {
    const parts = path.split('/');
    parts.forEach((name, depth) => {
      const folder = parts.slice(0, depth).join('/');
      const names = folders.get(folder) ?? new Set();
      folders.set(folder, names.add(depth < parts.length - 1 ? `${name}/` : name));
    });
  }
  return {
    readFile(path) {
      const content = contents.get(path);
      return typeof content === 'function' ? content() : content;
    },
    listFolder: (path) => [...(folders.get(path) ?? [])],
  };
}
