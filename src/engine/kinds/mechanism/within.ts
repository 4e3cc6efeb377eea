// Task space regions (Berenson, Srinivasa and Kuffner): limits on a frame's offset from its target.
import type { Graph } from '../../formula/graph.ts';
import { InputError, type FieldPath } from '../../input/error.ts';
import { cos, sin } from '../../math/elementary.ts';
import {
  blend,
  limited,
  offsetAlong,
  orientationResiduals,
  positionResiduals,
  rotationEntry,
  type LimitedResidual,
  type Range,
  type Residual,
  type VanishTest,
} from './residuals.ts';
import type { Coordinate, WithinEntry } from './schema.ts';
import { tiltAtPlace, tiltOnPath } from './tilt.ts';
import { constantNodes, type SymbolicPose } from './transform.ts';

/** How a frame may differ from its target. A coordinate that is neither free nor has a range is held at zero. */
export interface Leeway {
  readonly free: readonly Coordinate[];
  readonly ranges: Readonly<Partial<Record<keyof WithinEntry, Range>>>;
  /** Set where it is only solved for, and no path keeps to it. */
  readonly isPlace?: boolean;
}

type Entry = (i: number, j: number) => Residual;

const AXES = ['x', 'y', 'z'] as const;
const ANGLES = ['roll', 'pitch', 'yaw'] as const;
/** A range of angles this close to a full turn, as with π typed to two decimals, limits nothing. */
const FULL_TURN = 2 * Math.PI - 0.01;

function readRange(given: number | Range, name: string, field: FieldPath): Range {
  if (typeof given === 'number') {
    if (given < 0) throw new InputError(field, `is a half-width and cannot be negative, got ${given}.`);
    return [name === 'tilt' ? 0 : -given, given];
  }
  const [low, high] = given;
  if (low > high) throw new InputError(field, `has low above high. Did you mean [${high}, ${low}]?`);
  if (name === 'tilt' && (high < 0 || low > Math.PI))
    throw new InputError(field, 'is an angle between two axes, which lies between 0 and π.');
  return given;
}

/** `field` is that of the task or loop. */
export function readLeeway(
  { free = [], within = {} }: { readonly free?: readonly Coordinate[]; readonly within?: WithinEntry },
  field: FieldPath,
): Leeway {
  const rival = ANGLES.slice(0, 2).find((name) => within[name] !== undefined);
  if (rival && within.tilt !== undefined)
    throw new InputError(
      [...field, 'within', rival],
      'cannot be given with "tilt", which stands in its place.',
    );
  const loose = new Set(free.filter((name) => within[name] === undefined));
  const ranges: Partial<Record<keyof WithinEntry, Range>> = {};
  for (const name of [...AXES, ...ANGLES, 'tilt'] as const) {
    const given = within[name];
    if (given === undefined) continue;
    const [low, high] = readRange(given, name, [...field, 'within', name]);
    if (name === 'tilt') ANGLES.slice(0, 2).forEach((angle) => loose.delete(angle));
    const isAngle = ANGLES.some((angle) => angle === name);
    if (name !== 'tilt' && isAngle && high - low >= FULL_TURN) loose.add(name);
    else if (name === 'tilt' && low <= 0 && 2 * high >= FULL_TURN) loose.add('roll').add('pitch');
    else if (name === 'tilt' ? high > 0 : low || high) ranges[name] = [low, high];
  }
  return { free: [...loose], ranges };
}

/** The angle with this sine and cosine, measured from the middle of its range: it then jumps as far from it as can be. */
function angleWithin(graph: Graph, sine: Residual, cosine: Residual, [low, high]: Range): LimitedResidual {
  const middle = (low + high) / 2;
  const [c, s, minusS] = constantNodes(graph, [cos(middle), sin(middle), -sin(middle)]);
  const [y, x] = [blend(graph, [c, minusS], [sine, cosine]), blend(graph, [s, c], [sine, cosine])];
  const square = graph.dot([x.node, y.node], [x.node, y.node]);
  const rates = [graph.div(x.node, square), graph.neg(graph.div(y.node, square))];
  const angle = { ...blend(graph, rates, [y, x]), node: graph.apply('atan2', y.node, x.node) };
  return limited(angle, [low - middle, high - middle]);
}

/** One of the angles of Rz(yaw)·Ry(pitch)·Rx(roll). */
function eulerWithin(
  graph: Graph,
  entry: Entry,
  name: (typeof ANGLES)[number],
  range: Range = [0, 0],
): LimitedResidual {
  if (name === 'roll') return angleWithin(graph, entry(2, 1), entry(2, 2), range);
  if (name === 'yaw') return angleWithin(graph, entry(1, 0), entry(0, 0), range);
  const [low, high] = range.map((pitch) => (Math.abs(pitch) < Math.PI / 2 ? sin(pitch) : Math.sign(pitch)));
  return limited(blend(graph, [graph.constant(-1)], [entry(2, 0)]), [low, high]);
}

function orientationWithin(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  { free, ranges, isPlace }: Leeway,
  vanishes: VanishTest,
): LimitedResidual[] {
  const entry: Entry = (i, j) => rotationEntry(graph, frame, target, i, j);
  const euler = (names: readonly (typeof ANGLES)[number][]): LimitedResidual[] =>
    names.filter((name) => !free.includes(name)).map((name) => eulerWithin(graph, entry, name, ranges[name]));
  const tiltWithin = isPlace ? tiltAtPlace : tiltOnPath;
  if (ranges.tilt) return [...tiltWithin(graph, frame, target, ranges.tilt, vanishes), ...euler(['yaw'])];
  const loose = ANGLES.filter((name) => free.includes(name) || ranges[name]);
  const range = loose.map((name) => ranges[name]).find(Boolean);
  if (range && loose.length > 1) return euler(ANGLES);
  const held = orientationResiduals(graph, frame, target, loose, vanishes).map((residual) =>
    limited(residual),
  );
  if (!range) return held;
  // A turn about one axis has no gimbal lock, even past a pitch of 90°.
  const [i, j] = [1, 2].map((next) => (ANGLES.indexOf(loose[0]) + next) % 3);
  return [...held, angleWithin(graph, entry(j, i), entry(i, i), range)];
}

/** At most one residual for each coordinate of `frame` within `target` that is not free. Equal limits make an equation. */
export function poseResiduals(
  graph: Graph,
  frame: SymbolicPose,
  target: SymbolicPose,
  leeway: Leeway,
  vanishes: VanishTest,
): LimitedResidual[] {
  const ranged = AXES.filter((name) => leeway.ranges[name]);
  return [
    ...positionResiduals(graph, frame, target, [...leeway.free, ...ranged]).map((residual) =>
      limited(residual),
    ),
    ...ranged.map((name) =>
      limited(offsetAlong(graph, frame, target, AXES.indexOf(name)), leeway.ranges[name]),
    ),
    ...orientationWithin(graph, frame, target, leeway, vanishes),
  ].filter(({ node, low, high }) => !(low <= 0 && high >= 0 && vanishes(node)));
}
