import type { FileStore } from './file-store.ts';
import { joinPath } from './paths.ts';

const MOST_FOLDERS = 5000;

/** The paths of the files under a folder or in a zip, the shallowest first. Hidden folders are passed over. */
export async function filesUnder(
  store: FileStore,
  top: string,
  mostFolders = MOST_FOLDERS,
): Promise<string[]> {
  const [folders, files] = [[top], [] as string[]];
  for (const folder of folders) {
    for (const name of (await store.list(folder)) ?? []) {
      if (!name.endsWith('/')) files.push(joinPath(folder, name));
      else if (!/^(\.|node_modules\/)/.test(name) && folders.length < mostFolders)
        folders.push(joinPath(folder, name));
    }
  }
  return files;
}
