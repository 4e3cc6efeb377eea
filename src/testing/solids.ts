// Slow, plain geometry that shares nothing with the engine's, for tests to check it against.
import { Matrix4, Plane, Triangle, Vector3 } from 'three';
import type { Shape as AnyShape } from '../engine/collision/shape.ts';
import type { Random } from '../engine/math/random.ts';
import type { Vector3 as Triple } from '../engine/math/vector3.ts';

type Shape = Exclude<AnyShape, { type: 'mesh' }>;

interface Placed {
  readonly shape: Shape;
  readonly matrix: Matrix4;
}

export function matrixOf(pose: ArrayLike<number>): Matrix4 {
  const row = (i: number): number[] => [pose[3 * i], pose[3 * i + 1], pose[3 * i + 2], pose[9 + i]];
  return new Matrix4().fromArray([...row(0), ...row(1), ...row(2), 0, 0, 0, 1]).transpose();
}

export function randomTriple(random: Random, low: number, high = -low): [number, number, number] {
  return [random.between(low, high), random.between(low, high), random.between(low, high)];
}

export const SHAPE_TYPES = ['sphere', 'capsule', 'cylinder', 'box', 'hull'] as const;

export function randomShape(type: Shape['type'], size: number, random: Random): Shape {
  const radius = size * random.between(0.1, 0.6);
  if (type === 'sphere') return { type, radius };
  if (type === 'box') return { type, size: randomTriple(random, 0.1 * size, 1.5 * size) };
  if (type === 'hull')
    return { type, points: Array.from({ length: 7 }, () => randomTriple(random, -0.8 * size)) };
  return { type, radius, length: size * random.between(0.1, 2) };
}

const knownFaces = new WeakMap<readonly Triple[], { triangle: Triangle; plane: Plane }[]>();

/** Every triple of points that has all the others behind it. */
function facesOf(points: readonly Triple[]): { triangle: Triangle; plane: Plane }[] {
  const known = knownFaces.get(points);
  if (known) return known;
  const corners = points.map((point) => new Vector3(...point));
  const faces = corners
    .flatMap((a, i) =>
      corners.slice(0, i).flatMap((b) => corners.slice(0, i).map((c) => new Triangle(a, b, c))),
    )
    .filter((triangle) => triangle.getArea() > 1e-12)
    .map((triangle) => ({ triangle, plane: triangle.getPlane(new Plane()) }))
    .filter(({ plane }) => corners.every((corner) => plane.distanceToPoint(corner) < 1e-10));
  knownFaces.set(points, faces);
  return faces;
}

function nearestIn(shape: Shape, point: Vector3): Vector3 {
  if (shape.type === 'sphere') return point.clampLength(0, shape.radius);
  if (shape.type === 'box') {
    const half = new Vector3(...shape.size).divideScalar(2);
    return point.clamp(half.clone().negate(), half);
  }
  if (shape.type === 'hull') {
    const facing = facesOf(shape.points).filter(({ plane }) => plane.distanceToPoint(point) > 0);
    const feet = facing.map(({ triangle }) => triangle.closestPointToPoint(point, new Vector3()));
    return feet.sort((a, b) => a.distanceTo(point) - b.distanceTo(point))[0] ?? point;
  }
  const onAxis = new Vector3(0, 0, Math.max(-shape.length / 2, Math.min(shape.length / 2, point.z)));
  const offset = shape.type === 'capsule' ? point.sub(onAxis) : point.setZ(0);
  return offset.clampLength(0, shape.radius).add(onAxis);
}

/** Projects onto one solid and then the other until the distance settles. It only ever overestimates. */
export function slowDistance(a: Placed, b: Placed, rounds: number, settled = 1e-13): number {
  const toB = b.matrix.clone().invert().multiply(a.matrix);
  const toA = toB.clone().invert();
  let inA = nearestIn(a.shape, new Vector3());
  let distance = Infinity;
  for (let round = 0, before = NaN; round < rounds && !(before - distance < settled); round++) {
    const from = nearestIn(b.shape, inA.applyMatrix4(toB)).applyMatrix4(toA);
    inA = nearestIn(a.shape, from.clone());
    [before, distance] = [distance, inA.distanceTo(from)];
  }
  return distance;
}
