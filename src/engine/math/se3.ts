// A state is a row of a path: the position of the body's origin, then its orientation as a unit quaternion.
import { asin } from './elementary.ts';
import { inverse, quaternionAt, rotate } from './quaternion.ts';
import { minus, plus, vectorAt, type Vector3 } from './vector3.ts';

export const STATE_NAMES = ['x', 'y', 'z', 'qx', 'qy', 'qz', 'qw'] as const;
export const STATE_SIZE = STATE_NAMES.length;
/** Where the quaternion begins. */
export const ORIENTATION = 3;

export function toWorld(state: ArrayLike<number>, point: Vector3): Vector3 {
  return plus(rotate(quaternionAt(state, ORIENTATION), point), vectorAt(state));
}

export function toBody(state: ArrayLike<number>, point: Vector3): Vector3 {
  return rotate(inverse(quaternionAt(state, ORIENTATION)), minus(point, vectorAt(state)));
}

/** Writes the rotation matrix row by row, then the translation. */
export function writePose(state: Float64Array, out: Float64Array): void {
  const x = state[3];
  const y = state[4];
  const z = state[5];
  const w = state[6];
  out[0] = 1 - 2 * (y * y + z * z);
  out[1] = 2 * (x * y - z * w);
  out[2] = 2 * (x * z + y * w);
  out[3] = 2 * (x * y + z * w);
  out[4] = 1 - 2 * (x * x + z * z);
  out[5] = 2 * (y * z - x * w);
  out[6] = 2 * (x * z - y * w);
  out[7] = 2 * (y * z + x * w);
  out[8] = 1 - 2 * (x * x + y * y);
  out[9] = state[0];
  out[10] = state[1];
  out[11] = state[2];
}

/** The dot product of the two quaternions. It is negative when their signs disagree. */
export function agreement(a: Float64Array, b: Float64Array, at = ORIENTATION): number {
  return a[at] * b[at] + a[at + 1] * b[at + 1] + a[at + 2] * b[at + 2] + a[at + 3] * b[at + 3];
}

/** The angle between the unit vectors that stand in `size` places from `at`, with b taken times `sign`. */
export function arcBetween(a: Float64Array, b: Float64Array, at: number, size: number, sign: number): number {
  let square = 0;
  for (let i = at; i < at + size; i++) square += (a[i] - sign * b[i]) ** 2;
  return 2 * asin(Math.min(1, Math.sqrt(square) / 2));
}

/** The angle of the rotation from one orientation to the other. */
export function turnBetween(a: Float64Array, b: Float64Array): number {
  return 2 * arcBetween(a, b, ORIENTATION, 4, agreement(a, b) < 0 ? -1 : 1);
}

export function shiftBetween(a: Float64Array, b: Float64Array): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** Distance in SE(3), where a radian counts as the length `radius`. */
export function stateDistance(a: Float64Array, b: Float64Array, radius: number): number {
  return Math.sqrt(shiftBetween(a, b) ** 2 + (radius * turnBetween(a, b)) ** 2);
}
