import { InputError } from '../input/error.ts';
import { LIMITS } from '../input/limits.ts';
import { archiveOf, folderOf, nameOf } from './paths.ts';
import type { FileSource } from './source.ts';

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8;
}

/**
 * Reads each file of a source once, looks into zips as if they were folders, and keeps what was made of the files.
 * It never notices a change, so new files need a new store.
 */
export class FileStore {
  /** The path of every file that was read, in order. A zip stands before its entries. */
  readonly used = new Set<string>();
  private readonly source: FileSource;
  private readonly memos = new Map<string, Promise<unknown>>();

  constructor(source: FileSource) {
    this.source = source;
  }

  /** The outcome of `make`, which runs once for each key. */
  remember<T>(key: string, make: () => Promise<T>): Promise<T> {
    if (!this.memos.has(key)) this.memos.set(key, make());
    return this.memos.get(key) as Promise<T>;
  }

  /** Makes bytes that are already at hand the file at `path`. */
  provide(path: string, bytes: Uint8Array): void {
    this.memos.set(`bytes ${path}`, Promise.resolve(bytes));
  }

  read(path: string): Promise<Uint8Array | undefined> {
    return this.remember(`bytes ${path}`, async () => {
      const [source, within] = await this.sourceOf(path);
      const content = await source.readFile(within);
      if (content === undefined || content === null) return undefined;
      const given = typeof content === 'string' ? new TextEncoder().encode(content) : content;
      if (!ArrayBuffer.isView(given) && !Number.isInteger(given.byteLength))
        throw new InputError([], `${path}: a file must be given as text, a Uint8Array or an ArrayBuffer.`);
      const bytes = given instanceof Uint8Array ? given : new Uint8Array(given);
      const limit = isZip(bytes) ? LIMITS.allFilesBytes : LIMITS.otherFileBytes;
      if (bytes.length > limit)
        throw new InputError([], `${path}: the file is larger than the limit of ${limit / 2 ** 20} MB.`);
      this.used.add(path);
      return bytes;
    });
  }

  /** Sorted, so that what is found does not depend on the system. Undefined if the source cannot list. */
  list(folder: string): Promise<readonly string[] | undefined> {
    return this.remember(`names ${folder}`, async () => {
      const [source, within] = await this.sourceOf(folder && `${folder}/`);
      if (!source.listFolder) return undefined;
      return [...((await source.listFolder(within.replace(/(?<=[^:])\/$/, ''))) ?? [])].sort();
    });
  }

  async has(path: string): Promise<boolean> {
    const names = await this.list(folderOf(path));
    return names ? names.includes(nameOf(path)) : (await this.read(path)) !== undefined;
  }

  /** The zip that a path runs through, if it is one and not a folder so named. */
  async zipAround(path: string): Promise<string | undefined> {
    const archive = archiveOf(path);
    return archive && (await this.read(archive)) ? archive : undefined;
  }

  private async sourceOf(path: string): Promise<[FileSource, string]> {
    const archive = await this.zipAround(path);
    if (!archive) return [this.source, path];
    const zip = await this.remember(`zip ${archive}`, async () => {
      const { openZip } = await import('./zip.ts');
      return openZip((await this.read(archive)) as Uint8Array, archive);
    });
    return [zip, path.slice(archive.length + 1)];
  }
}
