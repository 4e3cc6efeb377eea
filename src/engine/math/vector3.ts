import { atan2 } from './elementary.ts';

export type Vector3 = readonly [number, number, number];

export const ORIGIN: Vector3 = [0, 0, 0];
export const AXES: readonly Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** a + factor · b */
export function plus(a: Vector3, b: Vector3, factor = 1): Vector3 {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function minus(a: Vector3, b: Vector3): Vector3 {
  return plus(a, b, -1);
}

export function times(a: Vector3, factor: number): Vector3 {
  return [factor * a[0], factor * a[1], factor * a[2]];
}

export function dot(a: Vector3, b: Vector3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: ArrayLike<number>, b: ArrayLike<number>): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vector3): number {
  return Math.sqrt(dot(a, a));
}

export function unit(a: Vector3): Vector3 {
  return times(a, 1 / norm(a));
}

/** The part of a at right angles to a unit axis. */
export function across(a: Vector3, axis: Vector3): Vector3 {
  return plus(a, axis, -dot(a, axis));
}

export function angleBetween(a: Vector3, b: Vector3): number {
  return atan2(norm(cross(a, b)), dot(a, b));
}

/** The turn about a unit axis that takes a to the side where b is. */
export function angleAbout(axis: Vector3, a: Vector3, b: Vector3): number {
  const [from, to] = [across(a, axis), across(b, axis)];
  return atan2(dot(axis, cross(from, to)), dot(from, to));
}

/** Two unit vectors that make a right-handed frame with a unit axis, along the coordinate axes if they can be. */
export function frameAround(axis: Vector3): [Vector3, Vector3] {
  const sizes = axis.map(Math.abs);
  const first = unit(across(AXES[sizes.indexOf(Math.min(...sizes))], axis));
  return [first, cross(axis, first)];
}

export function vectorAt(values: ArrayLike<number>, at = 0): Vector3 {
  return [values[at], values[at + 1], values[at + 2]];
}

/** Builds a triple from its index. */
export function triple(of: (axis: number) => number): Vector3 {
  return [of(0), of(1), of(2)];
}
