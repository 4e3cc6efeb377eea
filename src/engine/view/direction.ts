import { WORLD } from '../collision/shape.ts';
import { dot } from '../math/arrays.ts';
import { cross, triple, type Vector3 } from '../math/vector3.ts';
import { blocks, solidExtent } from './extent.ts';
import type { Stage, Surface } from './stage.ts';

/** Not quite along z, which is the camera's up. */
const ABOVE: Vector3 = [0, -0.001, 1];

/** All round the scene at some heights, the usual one first. */
export function directionsAt(...rises: number[]): Vector3[] {
  return rises.flatMap((rise) =>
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
}

const OBLIQUE = directionsAt(0.62, 0.3);

export const USUAL_DIRECTION = OBLIQUE[0];

/** A direction is as good as the best if it shows this share of what that shows. */
const GOOD_ENOUGH = 0.85;
const SAMPLES = 300;
const MOST_TRIES = 8;
/** A slice is about 1 across. The mesh's own unevenness, round an end, is less than this. */
const CLEARANCE = 0.01;

/** Whether a ray from a point of the surface meets it again, beyond `clearance`. Möller and Trumbore's test. */
export function isHidden(
  point: Vector3,
  way: Vector3,
  { free, blocked }: Surface,
  clearance: number,
): boolean {
  return [free, blocked].some(({ positions }) => {
    for (let at = 0; at < positions.length; at += 9) {
      const [a, b] = [3, 6].map((corner) => triple((i) => positions[at + corner + i] - positions[at + i]));
      const offset = triple((i) => point[i] - positions[at + i]);
      const [across, along] = [cross(way, b), cross(offset, a)];
      const scale = 1 / dot(a, across);
      const [u, v] = [scale * dot(offset, across), scale * dot(way, along)];
      if (u >= 0 && v >= 0 && u + v <= 1 && scale * dot(b, along) > clearance) return true;
    }
    return false;
  });
}

/** The directions that see a surface well, the usual ones first. */
function facing(normals: Float32Array): Vector3[] {
  const samples = Array.from({ length: SAMPLES }, (_, i) =>
    normals.subarray(3 * Math.floor((i * normals.length) / 3 / SAMPLES)),
  );
  const shown = OBLIQUE.map(
    (way) => samples.reduce((sum, normal) => sum + Math.abs(dot(way, normal)), 0) / Math.hypot(...way),
  );
  return OBLIQUE.filter((_, i) => !(shown[i] < GOOD_ENOUGH * Math.max(...shown)));
}

/** From the scene to the camera: as the file says, or else so that a surface faces it and nothing hides an end. */
export function chooseDirection(
  given: readonly number[] | undefined,
  { flat, bodies, start, goal }: Pick<Stage, 'flat' | 'bodies' | 'start' | 'goal'>,
  surface: Surface,
): Vector3 {
  if (given?.[0] || given?.[1]) return triple((i) => given[i]);
  if (given || flat) return triple((i) => ABOVE[i] * (given && given[2] < 0 ? -1 : 1));
  if (!bodies) {
    const ways = facing(surface.free.normals);
    const shows = (way: Vector3): boolean =>
      surface.seeThrough || ![start, goal].some((end) => isHidden(end, way, surface, CLEARANCE));
    return ways.slice(0, MOST_TRIES).find(shows) ?? ways[0];
  }
  const solids = bodies.solids
    .filter(({ frame }) => frame === WORLD)
    .map((solid) => solidExtent(solid, bodies.start));
  const hidden = OBLIQUE.map(
    (way) => solids.filter((solid) => blocks(solid, start, way) || blocks(solid, goal, way)).length,
  );
  return OBLIQUE[hidden.indexOf(Math.min(...hidden))];
}
