import { WORLD, type Vector3 } from '../problem/scenery.ts';
import { blocks, solidExtent } from './extent.ts';
import type { Stage } from './stage.ts';
import { triple } from './vectors.ts';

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

/** From the scene to the camera: as the file says, or else so that the fewest solids hide the ends. */
export function chooseDirection(
  given: readonly number[] | undefined,
  { flat, bodies, start, goal }: Pick<Stage, 'flat' | 'bodies' | 'start' | 'goal'>,
): Vector3 {
  if (given?.[0] || given?.[1]) return triple((i) => given[i]);
  if (given || flat) return triple((i) => ABOVE[i] * (given && given[2] < 0 ? -1 : 1));
  const solids =
    bodies?.solids.filter(({ frame }) => frame === WORLD).map((solid) => solidExtent(solid, bodies.start)) ??
    [];
  const hidden = OBLIQUE.map(
    (way) => solids.filter((solid) => blocks(solid, start, way) || blocks(solid, goal, way)).length,
  );
  return OBLIQUE[hidden.indexOf(Math.min(...hidden))];
}
