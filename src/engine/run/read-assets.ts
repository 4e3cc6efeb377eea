import type { FileStore } from '../files/file-store.ts';
import { Locator } from '../files/locator.ts';
import { folderOf, joinPath, nameOf } from '../files/paths.ts';
import { InputError, type FieldPath } from '../input/error.ts';
import { listed } from '../input/suggest.ts';
import { faultAt } from '../input/xml.ts';
import { EmptyMeshError } from '../meshes/mesh-file.ts';
import type { Assets } from '../problem/assets.ts';
import type { ProblemFile } from '../problem/problem.ts';
import type { Robot, RobotShape } from '../robots/model.ts';
import { readRobot } from '../robots/read-robot.ts';
import type { RobotField } from '../robots/robot-field.ts';
import { fileFields, type FileField } from './file-fields.ts';
import { MeshLibrary } from './mesh-library.ts';

export interface FileAccess {
  readonly store: FileStore;
  /** Of the problem file, within the store. Its other files are found from there. */
  readonly path?: string;
  /** Whether to read a robot's visual meshes, which planning does not need. */
  readonly visuals?: boolean;
  /** Gives the `folder` under which the problem, and so its results, will say that its files are. */
  recordFolder?(folder: string): string;
  /** Called before each mesh is read. */
  onProgress?(file: string, done: number, total: number): void;
  /** Called for every mesh that is missing, before a refusal names the first. */
  onMissing?(reference: string, collides: boolean): void;
}

/** Whatever is wrong in another file is laid at the field that names it. */
async function under<T>(field: FieldPath, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError && !error.field.length ? new InputError(field, error.message) : error;
  }
}

async function packagesOf(
  robot: RobotField | undefined,
  store: FileStore,
  from: string,
): Promise<Map<string, string>> {
  const zip = await store.zipAround(from);
  const folders = Object.entries(robot?.packages ?? {}).map(([name, given]) => {
    const folder = joinPath(folderOf(from), given);
    if (!zip || `${folder}/`.startsWith(`${zip}/`)) return [name, folder] as const;
    throw new InputError(['robot', 'packages', name], 'lies outside the zip.');
  });
  return new Map(folders);
}

async function robotOf(entry: RobotField, locator: Locator, from: string): Promise<Robot> {
  const locate = async (key: 'file' | 'srdf', reference: string): Promise<string> => {
    const found = await under(['robot', key], () => locator.find(reference, from));
    if (found !== undefined) return found;
    throw new InputError(['robot', key], Locator.absence(reference));
  };
  const file = await locate('file', entry.file);
  const files = { file, srdf: entry.srdf && (await locate('srdf', entry.srdf)), args: entry.args };
  const key = `robot ${JSON.stringify([files, entry.packages])}`;
  return under(['robot'], () => locator.store.remember(key, () => readRobot(files, locator)));
}

/** Finds all meshes before it reads any, so that a missing one is refused at once and progress has a total. */
class MeshGatherer {
  readonly library: MeshLibrary;
  readonly missingVisuals = new Set<string>();
  readonly notes = new Set<string>();
  private readonly paths = new Map<RobotShape | FileField, string>();
  private readonly begun = new Set<string>();
  private readonly wanted = new Set<string>();
  private readonly refusals = new Map<string, (more: string) => InputError>();

  constructor(
    private readonly locator: Locator,
    private readonly access: FileAccess,
    private readonly robot: Robot | undefined,
  ) {
    this.library = new MeshLibrary(locator);
  }

  async locate(own: readonly FileField[], from: string): Promise<void> {
    for (const place of own) {
      const path = await under(place.field, () => this.locator.find(place.reference, from));
      if (path === undefined)
        this.miss(place.reference, place.role === 'mesh', (reason) => new InputError(place.field, reason));
      else this.wanted.add(this.paths.set(place, path).get(place) as string);
    }
    const { links = [], world = [], file = from } = this.robot ?? {};
    for (const shape of [...links.flatMap(({ shapes }) => shapes), ...world]) {
      const { entry, at, collides } = shape;
      if (entry.type !== 'mesh') continue;
      const path = await under(
        ['robot'],
        // An included file may name its meshes from its own folder.
        async () =>
          (await this.locator.find(entry.file, file)) ??
          (await this.locator.find(entry.file, at.file)) ??
          this.locator.find(entry.file, file, true),
      );
      if (path === undefined)
        this.miss(entry.file, collides, (reason) => new InputError(['robot'], faultAt(at, reason).message));
      else if (collides || this.access.visuals)
        this.wanted.add(this.paths.set(shape, path).get(shape) as string);
    }
    const [refusal] = this.refusals.values();
    const others = [...this.refusals.keys()].slice(1).map(nameOf);
    if (refusal) throw refusal(others.length ? ` Also missing: ${listed(others)}.` : '');
  }

  async readOwn(place: FileField): Promise<void> {
    const path = this.paths.get(place);
    // No parts stand for a mesh that is only drawn, and is missing.
    const parts = path === undefined ? [] : await under(place.field, () => this.read(path));
    this.library.parts.set(place.reference, parts);
  }

  /** The shapes whose meshes were read, with a drawn mesh split into its coloured parts. */
  async withMeshes(shapes: readonly RobotShape[]): Promise<RobotShape[]> {
    const placed: RobotShape[] = [];
    for (const shape of shapes) {
      const path = this.paths.get(shape);
      if (shape.entry.type !== 'mesh') placed.push(shape);
      else if (path !== undefined) placed.push(...(await under(['robot'], () => this.split(shape, path))));
    }
    return placed;
  }

  private miss(reference: string, collides: boolean, fault: (reason: string) => InputError): void {
    if (this.refusals.has(reference) || (!collides && this.missingVisuals.has(reference))) return;
    this.access.onMissing?.(reference, collides);
    if (collides) this.refusals.set(reference, (more) => fault(Locator.absence(reference) + more));
    else this.missingVisuals.add(reference);
  }

  private read(path: string, yUp?: boolean): ReturnType<MeshLibrary['read']> {
    if (!this.begun.has(path)) this.access.onProgress?.(path, this.begun.size, this.wanted.size);
    this.begun.add(path);
    return this.library.read(path, yUp);
  }

  private async split(shape: RobotShape, path: string): Promise<RobotShape[]> {
    const parts = await this.read(path, this.robot?.turnsGltf).catch((error: unknown) => {
      if (!(error instanceof (shape.collides ? EmptyMeshError : InputError))) throw error;
      this.notes.add(`A ${shape.collides ? 'collision' : 'visual'} mesh is left out. ${error.message}`);
      return [];
    });
    const keyed = (key: string, kept: typeof parts, color = shape.entry.color): RobotShape => {
      this.library.parts.set(key, kept);
      return { ...shape, entry: { ...shape.entry, type: 'mesh', file: key, color } };
    };
    if (!parts.length) return [];
    if (shape.collides || shape.paints) return [keyed(`robot: ${path}`, parts)];
    return Promise.all(
      parts.map(async ({ color }, i) =>
        keyed(`robot: ${path} ${i}`, await this.library.single(path, parts, i), color),
      ),
    );
  }
}

/** The file that references start from: one in the problem's `folder`, unless its files have moved along with it. */
async function originOf(file: ProblemFile, { store, path = 'problem.json' }: FileAccess): Promise<string> {
  if (typeof file.folder !== 'string' || (await store.zipAround(path))) return path;
  const stated = joinPath(joinPath(folderOf(path), file.folder), nameOf(path));
  const [{ reference }] = fileFields(file);
  const isAt = async (from: string): Promise<boolean> =>
    (await new Locator(store).find(reference, from)) !== undefined;
  return (await isAt(stated)) || !(await isAt(path)) ? stated : path;
}

/** Reads the robot and the meshes that a clean problem file names. */
export async function readAssets(
  file: ProblemFile,
  access: FileAccess,
): Promise<Assets & { folder: string }> {
  const { store } = access;
  const from = await originOf(file, access);
  const entry = file.robot as RobotField | undefined;
  const locator = new Locator(store, await packagesOf(entry, store, from));
  let robot = entry && (await robotOf(entry, locator, from));
  const own = fileFields(file).filter(({ role }) => role !== 'robot');
  const gatherer = new MeshGatherer(locator, access, robot);
  await gatherer.locate(own, from);
  for (const place of own) await gatherer.readOwn(place);
  if (robot) {
    const links = [];
    for (const link of robot.links) links.push({ ...link, shapes: await gatherer.withMeshes(link.shapes) });
    robot = { ...robot, links, world: await gatherer.withMeshes(robot.world) };
  }
  const missing = [...gatherer.missingVisuals].map(nameOf);
  const guessed = [...new Set(locator.notes)];
  const notes = [
    ...(robot?.notes ?? []),
    ...(robot?.links.every(({ shapes }) => !shapes.some(({ collides }) => collides))
      ? ['No link of the robot has a collision shape, so it passes through every obstacle.']
      : []),
    ...guessed
      .slice(0, 1)
      .map((note) => note + (guessed.length > 1 ? ` ${guessed.length - 1} more were found so.` : '')),
    ...(missing.length
      ? [`These visual meshes are missing, which does not affect planning: ${listed(missing)}.`]
      : []),
    ...gatherer.notes,
  ];
  return { robot, notes, folder: folderOf(from), meshes: (key) => gatherer.library.parts.get(key) };
}
