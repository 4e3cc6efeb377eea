import type { Manifold } from '../manifold/manifold.ts';
import { Random } from '../math/random.ts';
import { addScaled, norm, scale } from '../math/vectors.ts';

const DIRECTIONS = 24;
/** In units of δ. */
const SHIFT = { least: 1e-3, most: 0.3 };

/**
 * A path's steps are free, but the manifold between its waypoints need not be. This gives a small shift that frees a
 * short step on it, with as much again to spare, or null if it is free already or none is found.
 */
export function findWayOut(manifold: Manifold, from: Float64Array, to: Float64Array): Float64Array | null {
  const { size, delta } = manifold;
  const random = new Random(1);
  const [shift, total] = [new Float64Array(size), new Float64Array(size)];
  const isFreeWhenShifted = (): boolean => {
    const ends = [from, to].map((end) => end.map((value, j) => value + shift[j]));
    return (
      ends.every((end) => manifold.project(end) && manifold.isFree(end)) &&
      manifold.motionIsFree(ends[0], ends[1])
    );
  };
  if (isFreeWhenShifted()) return null;
  for (let length = SHIFT.least * delta; length < SHIFT.most * delta; length *= 3) {
    for (let i = 0; i < DIRECTIONS; i++) {
      random.inBall(1, shift);
      manifold.toTangent(from, shift);
      scale(shift, length / norm(shift));
      if (isFreeWhenShifted()) addScaled(total, 1, shift);
    }
    if (!norm(total)) continue;
    scale(total, (2 * length) / norm(total));
    return total;
  }
  return null;
}
