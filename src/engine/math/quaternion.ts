import { atan2, cos, sin } from './elementary.ts';
import {
  angleBetween,
  AXES,
  cross,
  dot,
  frameAround,
  norm,
  plus,
  times,
  unit,
  vectorAt,
  type Vector3,
} from './vector3.ts';

/** x, y, z, w */
export type Quaternion = readonly [number, number, number, number];

export const NO_TURN: Quaternion = [0, 0, 0, 1];

export function turnAbout(axis: Vector3, angle: number): Quaternion {
  return [...times(axis, sin(angle / 2)), cos(angle / 2)];
}

/** First b, then a. */
export function compose(a: Quaternion, b: Quaternion): Quaternion {
  const [u, v] = [vectorAt(a), vectorAt(b)];
  return [...plus(plus(cross(u, v), u, b[3]), v, a[3]), a[3] * b[3] - dot(u, v)];
}

export function inverse([x, y, z, w]: Quaternion): Quaternion {
  return [-x, -y, -z, w];
}

export function rotate(turn: Quaternion, v: Vector3): Vector3 {
  const axis = vectorAt(turn);
  const swing = cross(axis, v);
  return plus(plus(v, swing, 2 * turn[3]), cross(axis, swing), 2);
}

/** The least turn that leaves unit vector `from` at the given angle from unit vector `to`. */
export function turnTowards(from: Vector3, to: Vector3, angle = 0): Quaternion {
  const normal = cross(from, to);
  const axis = norm(normal) > 1e-12 ? unit(normal) : frameAround(from)[0];
  return turnAbout(axis, angleBetween(from, to) - angle);
}

/** The angle of the turn about a unit axis that comes nearest to a rotation. */
export function twistAbout(axis: Vector3, turn: Quaternion): number {
  return 2 * atan2(dot(vectorAt(turn), axis), turn[3]);
}

/** Roll, pitch and yaw about the fixed x, y and z axes. */
export function fromRollPitchYaw(angles: Vector3): Quaternion {
  return AXES.reduce((turn, axis, i) => compose(turnAbout(axis, angles[i]), turn), NO_TURN);
}

export function quaternionAt(values: ArrayLike<number>, at: number): Quaternion {
  return [values[at], values[at + 1], values[at + 2], values[at + 3]];
}
