import type { Solid } from '../../collision/shape.ts';
import { readSolid } from '../../collision/solid.ts';
import { hypot } from '../../math/elementary.ts';
import { invertPose, transformPoint, type Pose } from '../../math/pose.ts';
import type { Vector3 } from '../../math/vector3.ts';
import { readFrames } from './joints.ts';
import type { Kinematics, LinkPoint } from './model.ts';
import type { MechanismFile } from './schema.ts';

/** Both as shares of the longest rod. */
const RADIUS = 0.04;
const SHORTEST = 1e-6;

const originOf = (pose: Pose): Vector3 => transformPoint(pose, [0, 0, 0]);

/** Where the link meets its joints, the one that carries it first, and then the other points marked on it. */
function anchorsOf({ joints }: Kinematics, link: number, marks: readonly LinkPoint[]): Vector3[] {
  return [
    ...joints.filter(({ child }) => child === link).map(({ tip }) => originOf(invertPose(tip))),
    ...joints.filter(({ parent }) => parent === link).map(({ origin }) => originOf(origin)),
    ...marks.filter(({ frame }) => frame === link).map(({ point }) => point),
  ];
}

/** Rods from joint to joint, to be drawn for the links that say nothing of their shapes. */
export function placeholderShapes(
  file: MechanismFile,
  kinematics: Kinematics,
  marks: readonly LinkPoint[],
): Solid[] {
  const sites = [...(file.loops ?? []).flatMap(({ from, to }) => [from, to]), ...(file.tasks ?? [])];
  const rods = file.links.flatMap(({ name, color, shapes }, frame) => {
    const held = sites.filter(({ link }) => link === name).map(({ origin }) => originOf(readFrames(origin)));
    const [from, ...ends] = shapes ? [] : [...anchorsOf(kinematics, frame, marks), ...held];
    const place = { name, color, frame, field: ['links', frame] };
    return ends.map((to) => ({ place, from, to, length: hypot(...to.map((x, i) => x - from[i])) }));
  });
  const longest = Math.max(...rods.map(({ length }) => length));
  return rods
    .filter(({ length }) => length > SHORTEST * longest)
    .map(({ place, from, to }) =>
      readSolid({ type: 'capsule', radius: RADIUS * longest, from: [...from], to: [...to] }, place),
    );
}
