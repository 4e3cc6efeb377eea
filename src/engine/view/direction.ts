import { WORLD } from '../collision/shape.ts';
import { dot } from '../math/arrays.ts';
import { triple, type Vector3 } from '../math/vector3.ts';
import { blocks, solidExtent } from './extent.ts';
import type { Stage, Surface } from './stage.ts';

/** Not quite along z, which is the camera's up. */
const ABOVE: Vector3 = [0, -0.001, 1];

/** All round the scene, the usual one first. */
const OBLIQUE = [0.62, 0.3].flatMap((rise) =>
  [
    [0.55, -1],
    [-0.55, -1],
    [-1, -0.55],
    [1, -0.55],
    [-1, 0.55],
    [1, 0.55],
    [-0.55, 1],
    [0.55, 1],
  ].map(([x, y]): Vector3 => [x, y, rise]),
);

/** A direction is as good as the best if it shows this share of what that shows. */
const GOOD_ENOUGH = 0.85;
const SAMPLES = 300;

function facing(normals: Float32Array): Vector3 {
  const samples = Array.from({ length: SAMPLES }, (_, i) =>
    normals.subarray(3 * Math.floor((i * normals.length) / 3 / SAMPLES)),
  );
  const shown = OBLIQUE.map(
    (way) => samples.reduce((sum, normal) => sum + Math.abs(dot(way, normal)), 0) / Math.hypot(...way),
  );
  return OBLIQUE.find((_, i) => shown[i] >= GOOD_ENOUGH * Math.max(...shown)) ?? OBLIQUE[0];
}

/** From the scene to the camera: as the file says, or else so that a surface faces it or no solid hides an end. */
export function chooseDirection(
  given: readonly number[] | undefined,
  { flat, bodies, start, goal }: Pick<Stage, 'flat' | 'bodies' | 'start' | 'goal'>,
  surface: Surface,
): Vector3 {
  if (given?.[0] || given?.[1]) return triple((i) => given[i]);
  if (given || flat) return triple((i) => ABOVE[i] * (given && given[2] < 0 ? -1 : 1));
  if (!bodies) return facing(surface.free.normals);
  const solids = bodies.solids
    .filter(({ frame }) => frame === WORLD)
    .map((solid) => solidExtent(solid, bodies.start));
  const hidden = OBLIQUE.map(
    (way) => solids.filter((solid) => blocks(solid, start, way) || blocks(solid, goal, way)).length,
  );
  return OBLIQUE[hidden.indexOf(Math.min(...hidden))];
}
