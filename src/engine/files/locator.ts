import { quoted } from '../input/suggest.ts';
import type { FileStore } from './file-store.ts';
import { folderOf, isAbsolute, joinPath, nameOf } from './paths.ts';

const LEVELS_UP = 8;
/** Packages are looked for under the nearest few folders above a file, this deep, and in no more folders than this. */
const SEARCH = { levelsUp: 4, depth: 3, folders: 400 };
const PACKAGE = /^(?:package|model):\/\/+([^/]+)\/*(.*)$/s;
const NETWORK = /^(https?|s?ftps?):\/\//i;

/** `file://` says nothing more than a bare path, and `$(find …)` is left in URDF that was never expanded. */
function withoutScheme(reference: string): string {
  return reference
    .trim()
    .replaceAll('\\', '/')
    .replace(/^file:\/\/(\/(?=[a-z]:))?/i, '')
    .replace(/^\$\(find ([^)]+)\)/, 'package://$1');
}

const isWithin = (folder: string | undefined, path: string): boolean =>
  !folder || `${path}/`.startsWith(`${folder}/`);

/** Finds the files that other files name, without ROS: from package.xml and the folders around. */
export class Locator {
  readonly store: FileStore;
  /** About the files that were found by a guess. */
  readonly notes: string[] = [];
  private readonly packages: ReadonlyMap<string, string>;

  /** `packages` gives the folders that the user has named. */
  constructor(store: FileStore, packages: ReadonlyMap<string, string> = new Map()) {
    this.store = store;
    this.packages = packages;
  }

  /** The path of the file that `reference` names in the file `from`. With `guess`, it may lie elsewhere nearby. */
  async find(reference: string, from: string, guess = false): Promise<string | undefined> {
    for await (const path of this.readings(reference, from)) {
      const found = await this.inAnyCase(path);
      if (found) return found;
    }
    if (reference.includes('%20')) return this.find(reference.replaceAll('%20', ' '), from, guess);
    return guess ? this.guess(withoutScheme(reference), await this.foldersAbove(from)) : undefined;
  }

  /** What the folder that `reference` names holds. */
  async namesIn(reference: string, from: string): Promise<readonly string[]> {
    for await (const path of this.readings(reference, from)) {
      const names = await this.store.list(path);
      if (names?.length) return names;
    }
    return [];
  }

  /** What to tell the user of a reference that `find` could not place. */
  static absence(reference: string): string {
    const plain = withoutScheme(reference);
    const whole = JSON.stringify(reference.slice(0, 300));
    if (NETWORK.test(plain))
      return `${whole} is on the network, and nothing is fetched. Save it beside the file that names it.`;
    const name = PACKAGE.exec(plain)?.[1];
    const cure = ` If the package lies elsewhere, name its folder in "robot": {"packages": {${quoted(name ?? '')}: "…"}}.`;
    return `cannot find ${whole}.${name ? cure : ''}`;
  }

  /** The paths that a reference may stand for, the likeliest first. From within a zip, none leads out of it. */
  private async *readings(reference: string, from: string): AsyncGenerator<string> {
    const plain = withoutScheme(reference);
    if (NETWORK.test(plain)) return;
    const [, name, rest = plain] = PACKAGE.exec(plain) ?? [];
    const named = this.packages.get(name);
    const zip = await this.store.zipAround(from);
    const searched = name ? this.packageFolders(name, await this.foldersAbove(from)) : [folderOf(from)];
    for await (const folder of named === undefined ? searched : [named]) {
      const path = joinPath(folder, rest);
      if (isWithin(zip, path) || (named !== undefined && isWithin(named, path))) yield path;
    }
  }

  private async foldersAbove(file: string): Promise<string[]> {
    const zip = await this.store.zipAround(file);
    const folders = [folderOf(file)];
    while (folders.length < LEVELS_UP) folders.push(folderOf(folders[folders.length - 1]));
    return [...new Set(folders)].filter((folder) => isWithin(zip, folder));
  }

  /** Files made on Windows often spell a name in another case than the disk does. */
  private async inAnyCase(path: string): Promise<string | undefined> {
    if (await this.store.has(path)) return path;
    const wanted = nameOf(path).toLowerCase();
    const name = (await this.store.list(folderOf(path)))?.find((other) => other.toLowerCase() === wanted);
    return name && joinPath(folderOf(path), name);
  }

  private packageIn(folder: string): Promise<string | undefined> {
    return this.store.remember(`package ${folder}`, async () => {
      const path = joinPath(folder, 'package.xml');
      const bytes = (await this.store.has(path)) ? await this.store.read(path) : undefined;
      return /<name>\s*([^<\s]+)\s*<\/name>/.exec(new TextDecoder().decode(bytes))?.[1];
    });
  }

  /** The folders that may be the package, the likeliest first. */
  private async *packageFolders(name: string, above: readonly string[]): AsyncGenerator<string> {
    for (const folder of above) if ((await this.packageIn(folder)) === name) yield folder;
    for (const folder of above) yield joinPath(folder, name);
    // A download renames the package's folder, and may lack its package.xml. Another package's folder is not it.
    for (const folder of above.slice(0, SEARCH.levelsUp)) if (!(await this.packageIn(folder))) yield folder;
    const seen = new Set<string>();
    for (const top of above.slice(0, SEARCH.levelsUp)) {
      const queue: [string, number][] = [[top, 0]];
      for (const [folder, depth] of queue) {
        if (seen.has(folder) || seen.size >= SEARCH.folders) continue;
        seen.add(folder);
        const found = await this.packageIn(folder);
        if (found === name || nameOf(folder) === name) yield folder;
        if (found || depth === SEARCH.depth) continue;
        for (const child of (await this.store.list(folder)) ?? [])
          if (/^(?!\.|node_modules).*\/$/.test(child)) queue.push([joinPath(folder, child), depth + 1]);
      }
    }
  }

  /** Another machine's absolute path, or a package that was flattened: the longest tail that exists nearby. */
  private async guess(plain: string, above: readonly string[]): Promise<string | undefined> {
    if (NETWORK.test(plain)) return undefined;
    const parts = (PACKAGE.exec(plain)?.[2] ?? plain)
      .split('/')
      .filter((part) => part && part !== '..' && !isAbsolute(`${part}/`));
    for (let cut = 0; cut < parts.length; cut++) {
      for (const folder of above.slice(0, cut < parts.length - 1 ? 3 : 1)) {
        const found = await this.inAnyCase(joinPath(folder, parts.slice(cut).join('/')));
        if (!found) continue;
        this.notes.push(`${nameOf(plain)} is not where its file says, and was taken from ${found}.`);
        return found;
      }
    }
    return undefined;
  }
}
