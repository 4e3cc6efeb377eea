import { cos, pow, sin } from '../../math/elementary.ts';
import { TURN, wrapAngle } from '../../math/metric.ts';
import { agreement, arcBetween } from '../../math/se3.ts';
import type { Range } from './bounds.ts';

export const FULL_TURN: Range = [-Math.PI, Math.PI];

/**
 * The translations or the rotations of a submanifold. Samples are drawn in parameters z, which cover it evenly.
 * They are kept as coordinates, which have no poles: lengths, angles, or one unit vector. A factor's coordinates
 * stand from index `at` in those of the submanifold.
 */
export interface Factor {
  readonly at: number;
  /** Of each parameter. */
  readonly ranges: readonly Range[];
  /** Of each coordinate: whether it is an angle, and the length that a unit of it stands for. */
  readonly periodic: readonly boolean[];
  readonly weights: readonly number[];
  /** Whether the coordinates are a unit vector: a direction (three) or a quaternion (four). */
  readonly round: boolean;
}

/** The sides of a box with the factor's volume. */
export function extentsOf({ ranges, weights, round }: Factor): number[] {
  if (!round) return ranges.map(([low, high], i) => (high - low) * weights[i]);
  const side = ranges.length === 2 ? Math.sqrt(2 * TURN) : pow(Math.PI, 2 / 3);
  return ranges.map(() => side * weights[0]);
}

/** Turns the parameters that stand from index `from` into coordinates. */
export function embed(
  { at, ranges, round }: Factor,
  z: ArrayLike<number>,
  from: number,
  out: Float64Array,
): void {
  if (!round) {
    for (let i = 0; i < ranges.length; i++) out[at + i] = z[from + i];
    return;
  }
  // Archimedes' map of the sphere, and Shoemake's of the quaternions. Both keep volumes in proportion.
  const isQuaternion = ranges.length === 3;
  const height = isQuaternion ? Math.sqrt(z[from]) : z[from];
  const girth = Math.sqrt(Math.max(0, 1 - height * height));
  out[at] = girth * cos(z[from + 1]);
  out[at + 1] = girth * sin(z[from + 1]);
  out[at + 2] = isQuaternion ? height * sin(z[from + 2]) : height;
  if (isQuaternion) out[at + 3] = height * cos(z[from + 2]);
}

/** −1 if b is a quaternion that must be negated to lie on a's side. */
function signFor({ at, weights }: Factor, a: Float64Array, b: Float64Array): number {
  return weights.length === 4 && agreement(a, b, at) < 0 ? -1 : 1;
}

/** The angle between the unit vectors of a round factor. */
export function arcOf(factor: Factor, a: Float64Array, b: Float64Array): number {
  return arcBetween(a, b, factor.at, factor.weights.length, signFor(factor, a, b));
}

/** The change of the i-th coordinate, the short way round. */
export function changeOf({ at, periodic }: Factor, i: number, a: Float64Array, b: Float64Array): number {
  const change = b[at + i] - a[at + i];
  return periodic[i] ? wrapAngle(change) : change;
}

export function squaredDistanceIn(factor: Factor, a: Float64Array, b: Float64Array): number {
  const { weights } = factor;
  if (factor.round) return (weights[0] * arcOf(factor, a, b)) ** 2;
  let square = 0;
  for (let i = 0; i < weights.length; i++) square += (weights[i] * changeOf(factor, i, a, b)) ** 2;
  return square;
}

/** Moves a share t of the way from a to b at constant speed: along a great circle, or straight in coordinates. */
export function blend(factor: Factor, a: Float64Array, b: Float64Array, t: number, out: Float64Array): void {
  const { at } = factor;
  const size = factor.weights.length;
  if (!factor.round) {
    for (let i = 0; i < size; i++) out[at + i] = a[at + i] + t * changeOf(factor, i, a, b);
    return;
  }
  const arc = arcOf(factor, a, b);
  const sine = sin(arc);
  const ofA = arc > 0 ? sin((1 - t) * arc) / sine : 1;
  const ofB = arc > 0 ? (signFor(factor, a, b) * sin(t * arc)) / sine : 0;
  for (let i = at; i < at + size; i++) out[i] = ofA * a[i] + ofB * b[i];
}
