import type { Locator } from '../files/locator.ts';
import { extensionOf } from '../files/paths.ts';
import { InputError } from '../input/error.ts';
import { childOf, faultAt, readXml, type XmlElement } from '../input/xml.ts';
import { refuseForeign } from './formats.ts';
import type { Robot } from './model.ts';
import { withSrdf } from './srdf.ts';
import { readUrdf } from './urdf.ts';

/** Far beyond any real robot. The work of finding which pairs to test grows with the square of each. */
const MOST_MOVING_JOINTS = 250;
const MOST_COLLISION_SHAPES = 2000;

export interface RobotFiles {
  /** Paths of files that exist. */
  readonly file: string;
  readonly srdf?: string;
  readonly args?: Readonly<Record<string, string | number | boolean>>;
}

/** Expanded files are met with a macro call left in them, which is one more tag to skip. */
function usesXacro(element: XmlElement): boolean {
  return (
    /^xacro:(macro|include|property|arg|if|unless)$/.test(element.name) || element.children.some(usesXacro)
  );
}

async function readDocument(path: string, locator: Locator, args: RobotFiles['args']): Promise<XmlElement> {
  refuseForeign(path);
  if (/^(stl|obj|dae|gltf|glb)$/.test(extensionOf(path)))
    throw new InputError(
      [],
      `${path} is a mesh, not a robot. Use it as a shape: {"type": "mesh", "file": …}.`,
    );
  const root = readXml((await locator.store.read(path)) ?? '', path);
  refuseForeign(path, root.name);
  if (extensionOf(path) !== 'xacro' && !usesXacro(root)) return root;
  const expanded = await (await import('./xacro/expand.ts')).expandXacro(root, locator, args);
  if (childOf(root, 'xacro:macro') && expanded.children.every(({ name }) => name === 'material'))
    throw new InputError(
      [],
      `${path} only defines macros. Open the file that calls them, or its whole folder.`,
    );
  return expanded;
}

function checkSize({ file, joints, links }: Robot): void {
  const moving = joints.filter(({ type }) => type !== 'fixed');
  const colliding = links.flatMap(({ shapes }) => shapes.filter(({ collides }) => collides));
  for (const [{ length }, most, what] of [
    [moving, MOST_MOVING_JOINTS, 'moving joints'],
    [colliding, MOST_COLLISION_SHAPES, 'collision shapes'],
  ] as const)
    if (length > most)
      throw new InputError([], `${file}: a robot may have at most ${most} ${what}, got ${length}.`);
}

/** Reads a robot by what its file holds, whatever the file is called. */
export async function readRobot({ file, srdf, args }: RobotFiles, locator: Locator): Promise<Robot> {
  const root = await readDocument(file, locator, args);
  if (root.name !== 'robot' && root.name !== 'mujoco')
    throw faultAt(
      root,
      `a robot's file begins with <robot> (URDF, xacro) or <mujoco> (MJCF), not <${root.name}>.`,
    );
  const robot =
    root.name === 'robot'
      ? readUrdf(root)
      : await (await import('./mjcf/read-mjcf.ts')).readMjcf(root, locator);
  checkSize(robot);
  return srdf === undefined ? robot : withSrdf(robot, await readDocument(srdf, locator, args));
}
