import { folderOf, joinPath, relativePath } from '../../engine/files/paths.ts';
import { isObject, parseJson } from '../../engine/input/json.ts';
import { findRobots } from '../../engine/robots/find-robots.ts';
import { robotSchema, type RobotField } from '../../engine/robots/robot-field.ts';
import { fileFields, type FileField } from '../../engine/run/file-fields.ts';
import type { Problem } from '../../engine/problem/problem.ts';
import { readProblemFile } from '../../engine/run/load.ts';
import type { FileAccess } from '../../engine/run/read-assets.ts';
import type { Parcel } from './batches.ts';
import type { FileNews, Loading } from './news.ts';
import { expectedPath, loadWithParcel, storeOf } from './shelf.ts';

/** One attempt at loading a text with its files, and what it found them to lack. */
export class Reading {
  /** Whether each is needed, by reference. */
  private readonly missing = new Map<string, boolean>();
  private readonly listeners: Pick<FileAccess, 'onProgress' | 'onMissing'> = {
    onProgress: (file, done, total) => this.report({ file, done, total }),
    onMissing: (reference, collides) => this.missing.set(reference, collides),
  };

  constructor(
    private readonly text: string,
    private readonly files: Parcel,
    private readonly report: (loading: Loading) => void,
  ) {}

  /** A whole problem with a first motion, if the text names a robot and gives it no start. */
  async complete(): Promise<string | null> {
    const robot = this.bareRobot();
    if (!robot) return null;
    const { importRobot } = await import('../../engine/run/import-robot.ts');
    const { path: at } = this.files;
    const source = joinPath(folderOf(at), robot.file);
    const { text } = await importRobot(await storeOf(this.files), source, {
      ...this.listeners,
      at,
      args: robot.args,
    });
    return text;
  }

  load(): Promise<Problem> {
    return loadWithParcel(this.text, this.files, { ...this.listeners, visuals: true });
  }

  async news(): Promise<FileNews> {
    const { path: home } = this.files;
    const store = await storeOf(this.files);
    const fields = this.fields();
    const named =
      fields.find(({ field }) => field.join() === 'robot,file')?.reference ?? this.bareRobot()?.file;
    const found = named ? await store.remember('robots', () => findRobots(store, '')).catch(() => []) : [];
    const robots = found.map((path) => relativePath(folderOf(home), path));
    const robot = (named === '.' ? robots.at(0) : named) ?? null;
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
    return { named: fields.length > 0 || named !== undefined, missing, robot, robots };
  }

  /** The robot of a text that has nothing else to lose. */
  private bareRobot(): RobotField | undefined {
    const file = unlessRefused(() => parseJson(this.text));
    const isBare =
      isObject(file) && Object.keys(file).every((key) => ['version', 'kind', 'name', 'robot'].includes(key));
    return isBare ? robotSchema.safeParse(file.robot).data : undefined;
  }

  private fields(): FileField[] {
    return unlessRefused(() => fileFields(readProblemFile(this.text))) ?? [];
  }
}

/** Loading says what is wrong with a text. */
function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
