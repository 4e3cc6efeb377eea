import gallery from 'virtual:gallery';
import { create } from 'zustand';
import type { Batch, FileSet, Parcel } from '../../worker/files/batches.ts';
import { NO_FILES, type FileNews, type Loading } from '../../worker/files/news.ts';

interface FilesState extends FileNews {
  /** The file being read. */
  readonly loading: Loading | null;
}

export const useFiles = create<FilesState>(() => ({ loading: null, ...NO_FILES }));

/** The batches that the browser refused to store. They last until the page is closed. */
export const unstored = new Map<string, Batch>();

export function parcelOf(files: FileSet | undefined): Parcel | undefined {
  if (!files) return undefined;
  const served = gallery.find(({ id }) => id === files.gallery)?.files ?? [];
  return {
    ...files,
    unstored: new Map([...unstored].filter(([name]) => files.batches.includes(name))),
    served: new Map(served.map((path) => [path, new URL(`problems/${path}`, location.href).href])),
  };
}
