import { readdirSync, readFileSync, statSync, type Dirent } from 'node:fs';
import { join, resolve } from 'node:path';
import { joinPath } from '../engine/files/paths.ts';
import type { FileSource } from '../engine/files/source.ts';
import { InputError } from '../engine/input/error.ts';
import { LIMITS } from '../engine/input/limits.ts';

const ABSENT = /^(ENOENT|ENOTDIR|ENAMETOOLONG|ELOOP|ERR_INVALID_ARG_VALUE)$/;

function isFolder(folder: string, entry: Dirent): boolean {
  try {
    return (entry.isSymbolicLink() ? statSync(join(folder, entry.name)) : entry).isDirectory();
  } catch {
    return false;
  }
}

/** The computer's own files. Paths start in the working folder. */
export const DISK: FileSource = {
  readFile(path) {
    try {
      const stats = statSync(path);
      // A device or a pipe might never end.
      if (!stats.isFile()) return undefined;
      if (stats.size <= LIMITS.allFilesBytes) return readFileSync(path);
    } catch (error) {
      const { code = '' } = error as NodeJS.ErrnoException;
      if (ABSENT.test(code)) return undefined;
      throw new InputError([], `${path} cannot be read (${code}).`);
    }
    throw new InputError(
      [],
      `${path}: the file is larger than the limit of ${LIMITS.allFilesBytes / 2 ** 20} MB.`,
    );
  },
  listFolder(path) {
    try {
      const entries = readdirSync(path || '.', { withFileTypes: true });
      return entries.map((entry) => (isFolder(path, entry) ? `${entry.name}/` : entry.name));
    } catch {
      return [];
    }
  },
};

export function absolutePath(path: string): string {
  return joinPath('', resolve(path));
}
