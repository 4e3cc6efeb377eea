import { folderOf, joinPath } from '../../engine/files/paths.ts';
import { fileFields, type FileField } from '../../engine/run/file-fields.ts';
import type { Problem } from '../../engine/problem/problem.ts';
import { readProblemFile } from '../../engine/run/load.ts';
import type { Parcel } from './batches.ts';
import type { FileNews, Loading } from './news.ts';
import { expectedPath, loadWithParcel, storeOf } from './shelf.ts';

/** One attempt at loading a text with its files, and what it found them to lack. */
export class Reading {
  /** Whether each is needed, by reference. */
  private readonly missing = new Map<string, boolean>();

  constructor(
    private readonly text: string,
    private readonly files: Parcel,
    private readonly report: (loading: Loading) => void,
  ) {}

  async complete(): Promise<string | null> {
    return null;
  }

  load(): Promise<Problem> {
    return loadWithParcel(this.text, this.files, {
      visuals: true,
      onProgress: (file, done, total) => this.report({ file, done, total }),
      onMissing: (reference, collides) => this.missing.set(reference, collides),
    });
  }

  async news(): Promise<FileNews> {
    const { path: home } = this.files;
    const store = await storeOf(this.files);
    const fields = this.fields();
    const robot = fields.find(({ field }) => field.join() === 'robot,file')?.reference ?? null;
    for (const { reference, field } of fields)
      if (field.length === 2 && !(await store.has(expectedPath(reference, home))))
        this.missing.set(reference, true);
    const missing = [...this.missing].map(([reference, needed]) => {
      const isOwn = !robot || fields.some((field) => field.reference === reference);
      return {
        reference,
        needed,
        path: expectedPath(reference, isOwn ? home : joinPath(folderOf(home), robot)),
      };
    });
    return { named: fields.length > 0, missing, robot, robots: [] };
  }

  private fields(): FileField[] {
    try {
      return fileFields(readProblemFile(this.text));
    } catch {
      return [];
    }
  }
}
