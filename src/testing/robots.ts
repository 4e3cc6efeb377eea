// Small robot packages, held in memory so that a test can change any of their files.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { FileStore } from '../engine/files/file-store.ts';
import { Locator } from '../engine/files/locator.ts';
import { filesInMemory } from '../engine/files/source.ts';
import type { Problem } from '../engine/problem/problem.ts';
import type { Robot } from '../engine/robots/model.ts';
import { readRobot, type RobotFiles } from '../engine/robots/read-robot.ts';
import { loadProblemWithFiles } from '../engine/run/load.ts';

type Files = Readonly<Record<string, string | Uint8Array>>;

export const ROBOTS_FOLDER = 'src/testing/robots';
export const CRANE = { file: 'crane/urdf/crane.urdf', srdf: 'crane/srdf/crane.srdf' };
export const LINKAGE = { file: 'linkage/linkage.xml' };

export const ROBOT_FILES: Readonly<Record<string, string>> = Object.fromEntries(
  readdirSync(ROBOTS_FOLDER, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(ROBOTS_FOLDER, path)).isFile())
    .map((path) => [path.replaceAll('\\', '/'), readFileSync(join(ROBOTS_FOLDER, path), 'utf8')]),
);

export function storeOf(files: Files = ROBOT_FILES): FileStore {
  return new FileStore(filesInMemory(Object.entries(files)));
}

export function robotIn(files: Files, names: RobotFiles = { file: Object.keys(files)[0] }): Promise<Robot> {
  return readRobot(names, new Locator(storeOf(files)));
}

export function loadRobotProblem(fields: object, files?: Files): Promise<Problem> {
  return loadProblemWithFiles({ kind: 'mechanism', ...fields }, { store: storeOf(files) });
}

/** A link's pose at a state: its rotation by rows, and then its position. */
export function linkPose(
  { scenery }: Pick<Problem, 'scenery'>,
  state: ArrayLike<number>,
  link: string,
): number[] {
  const poses = new Float64Array(12 * (scenery?.frameCount ?? 0));
  scenery?.poses(Float64Array.from(state), poses);
  const at = 12 * (scenery?.outline?.links.indexOf(link) ?? NaN);
  return Array.from(poses.subarray(at, at + 12));
}
