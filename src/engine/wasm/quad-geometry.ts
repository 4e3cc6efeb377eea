/** Code for vectors and poses in quads. Arguments are read several times, so they must be locals or in memory. */
import type { Code } from './encoding.ts';
import type { Locals } from './module.ts';
import { acrossLanes, Quad, type QuadSlot } from './quads.ts';

export const XYZ = [0, 1, 2];

export function quads(locals: Locals, count: number): QuadSlot[] {
  return Array.from({ length: count }, () => locals.quad());
}

export function setAll(targets: readonly QuadSlot[], values: readonly Quad[]): Code {
  return values.map((value, i) => targets[i].set(value));
}

/** In all lanes. */
export function dot(locals: Locals, a: Quad, b: Quad): Quad {
  const product = locals.quad();
  return new Quad([product.set(a.mul(b)), acrossLanes(product, 'add').code]);
}

export function length(locals: Locals, vector: Quad): Quad {
  return dot(locals, vector, vector).sqrt();
}

export function cross(a: Quad, b: Quad): Quad {
  const next = (vector: Quad): Quad => vector.shuffle([1, 2, 0, 3]);
  const last = (vector: Quad): Quad => vector.shuffle([2, 0, 1, 3]);
  return next(a)
    .mul(last(b))
    .sub(last(a).mul(next(b)));
}

export function turn([x, y, z]: readonly Quad[], vector: Quad): Quad {
  return x
    .mul(vector.lane(0))
    .add(y.mul(vector.lane(1)))
    .add(z.mul(vector.lane(2)));
}

export function place(pose: readonly Quad[], point: Quad): Quad {
  return turn(pose, point).add(pose[3]);
}

export function compose(a: readonly Quad[], b: readonly Quad[]): Quad[] {
  return [...XYZ.map((i) => turn(a, b[i])), place(a, b[3])];
}

export function transposed([x, y, z]: readonly Quad[]): Quad[] {
  return XYZ.map((i) => x.shuffle([i, 4 + i, 3, 3], y).shuffle([0, 1, 4 + i, 7], z));
}

/** The velocity at a point, from an angular velocity and the velocity at the origin. */
export function velocityAt([angular, linear]: readonly Quad[], point: Quad): Quad {
  return linear.add(cross(angular, point));
}

/** Of four vectors at once, each given by a quad for each axis. */
export function dotEach(a: readonly Quad[], b: readonly Quad[]): Quad {
  return a[0].mul(b[0]).add(a[1].mul(b[1])).add(a[2].mul(b[2]));
}

export function placeEach(pose: readonly Quad[], points: readonly Quad[]): Quad[] {
  const row = (i: number): Quad[] => XYZ.map((column) => pose[column].lane(i));
  return XYZ.map((i) => dotEach(row(i), points).add(pose[3].lane(i)));
}

/** How far a coordinate lies outside ±half, with its sign. */
export function beyond(value: Quad, half: Quad): Quad {
  return value.sub(value.min(half).max(half.neg()));
}
