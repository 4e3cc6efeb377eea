import type { Manifold } from '../manifold/manifold.ts';
import { addScaled, norm } from '../math/vectors.ts';

/** In radians: a chord that leaves the manifold by less is on a smooth part of it. */
const LEAST_ANGLE = 2e-3;
/** As a share of the tolerance. */
const PRECISION = 0.25;
const MOST_BISECTIONS = 40;

/** How far the chord from one point to another is from tangent, at whichever end it is more. */
function angleOf(manifold: Manifold, from: Float64Array, to: Float64Array): number {
  const chord = to.map((value, j) => value - from[j]);
  const [first, second] = [from, to].map((end) => {
    const normal = chord.slice();
    manifold.toTangent(end, normal);
    addScaled(normal, -1, chord);
    return norm(normal) / norm(chord);
  });
  return Math.max(first, second);
}

/** The point where a step crosses an edge of the manifold or changes sheet, if it does. A motion must stop there. */
export function findCrease(manifold: Manifold, start: Float64Array, end: Float64Array): Float64Array | null {
  let [from, to] = [start, end];
  for (let i = 0; i < MOST_BISECTIONS; i++) {
    if (angleOf(manifold, from, to) < LEAST_ANGLE) return null;
    const middle = from.map((value, j) => (value + to[j]) / 2);
    if (manifold.metric.distance(from, to) < PRECISION * manifold.tolerance || !manifold.project(middle))
      break;
    if (angleOf(manifold, from, middle) > angleOf(manifold, middle, to)) to = middle;
    else from = middle;
  }
  return from;
}
