import type { Collider } from './collider.ts';
import { Simplex } from './simplex.ts';

const RELATIVE_TOLERANCE = 1e-7;
const MOST_ITERATIONS = 64;

function lengthOf(v: Float64Array): number {
  return Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

/**
 * Distances between placed colliders. Every answer is the width of a slab that was seen to separate the two, so
 * it never exceeds the true distance, however the search ended.
 */
export class Proximity {
  /** After a positive `gap`: the direction across it, from b to a, of any length. */
  readonly normal = new Float64Array(3);

  private readonly simplex = new Simplex();

  /** The broad phase's bound: the smaller collider counts as its bounding ball. */
  roughGap(a: Collider, b: Collider): number {
    const { normal } = this;
    if (a.isSphere || (!b.isSphere && a.radius <= b.radius)) {
      b.offsetTo(a, normal);
      return lengthOf(normal) - a.radius - b.margin;
    }
    a.offsetTo(b, normal);
    for (let i = 0; i < 3; i++) normal[i] = -normal[i];
    return lengthOf(normal) - b.radius - a.margin;
  }

  /** The distance, or any bound on it above `enough`. Zero or less if the two touch. */
  gap(a: Collider, b: Collider, enough: number): number {
    const rough = this.roughGap(a, b);
    const isExact = (a.isSphere && !b.corners) || (b.isSphere && !a.corners);
    return isExact || rough > enough ? rough : this.search(a, b, enough);
  }

  /** The width of the slab between the two along a direction from b to a; negative if their shadows overlap. */
  gapAlong(a: Collider, b: Collider, direction: Float64Array): number {
    a.support(direction, -1);
    b.support(direction, 1);
    let width = 0;
    for (let i = 0; i < 3; i++) width += (a.extreme[i] - b.extreme[i]) * direction[i];
    return width / lengthOf(direction) - a.margin - b.margin;
  }

  /** Gilbert, Johnson and Keerthi's search for the point of a − b nearest the origin. */
  private search(a: Collider, b: Collider, enough: number): number {
    const { simplex, normal } = this;
    if (lengthOf(normal) === 0) normal[0] = 1;
    simplex.clear();
    let lower = this.gapAlong(a, b, normal);
    for (let i = 0; i < MOST_ITERATIONS && lower <= enough && simplex.add(a.extreme, b.extreme); i++) {
      const upper = Math.sqrt(simplex.square) - a.margin - b.margin;
      if (upper <= 0) break;
      const width = this.gapAlong(a, b, simplex.nearest);
      if (width > lower) {
        lower = width;
        for (let axis = 0; axis < 3; axis++) normal[axis] = simplex.nearest[axis];
      }
      if (upper - lower <= RELATIVE_TOLERANCE * upper) break;
    }
    return lower;
  }
}
