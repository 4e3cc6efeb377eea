import type { Collider } from './collider.ts';
import { MeshProximity } from './mesh-proximity.ts';
import { Simplex } from './simplex.ts';

export const FINE = 1e-7;
const MOST_ITERATIONS = 64;

/**
 * Distances between placed colliders. Every answer is the width of a slab that was seen to separate the two, so
 * it never exceeds the true distance, however the search ended. Numbers come and go in fields, because a call that
 * is not inlined allocates for each one that it takes or returns.
 */
export class Proximity {
  /** A search stops once the gap is known to be above this. */
  enough = Infinity;
  /** Or once it is known to within this share. */
  tolerance = FINE;
  /** The last answer. Zero or less if the two touch. */
  gap = NaN;
  /** After a positive gap: the direction across it, from b to a, of any length. */
  readonly normal = new Float64Array(3);

  private readonly simplex = new Simplex();
  private readonly meshes = new MeshProximity(this);

  /** The broad phase's bound: the smaller collider counts as its bounding ball. */
  bound(a: Collider, b: Collider): void {
    const { normal } = this;
    const aIsBall = a.isSphere || (!b.isSphere && a.radius <= b.radius);
    const ball = aIsBall ? a : b;
    const other = aIsBall ? b : a;
    other.offsetTo(ball, aIsBall ? 1 : -1, normal);
    const square = normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2];
    this.gap = Math.sqrt(square) - ball.radius - other.margin;
  }

  /** The distance, or any bound on it above `enough`. */
  measure(a: Collider, b: Collider): void {
    this.bound(a, b);
    const isExact = (a.isSphere && !b.corners) || (b.isSphere && !a.corners);
    if (isExact || this.gap > this.enough) return;
    if (a.tree) this.meshes.measure(a, a.tree, b);
    else if (b.tree) {
      this.reverseNormal();
      this.meshes.measure(b, b.tree, a);
      this.reverseNormal();
    } else this.search(a, b);
  }

  /** The width of the slab between the two along a direction from b to a; negative if their shadows overlap. */
  measureAlong(a: Collider, b: Collider, direction: Float64Array): void {
    a.support(direction, -1);
    b.support(direction, 1);
    const x = direction[0];
    const y = direction[1];
    const z = direction[2];
    const width =
      (a.extreme[0] - b.extreme[0]) * x +
      (a.extreme[1] - b.extreme[1]) * y +
      (a.extreme[2] - b.extreme[2]) * z;
    this.gap = width / Math.sqrt(x * x + y * y + z * z) - a.margin - b.margin;
  }

  /** Gilbert, Johnson and Keerthi's search for the point of a − b nearest the origin, between convex hulls. */
  search(a: Collider, b: Collider): void {
    const { simplex, normal } = this;
    if (normal[0] === 0 && normal[1] === 0 && normal[2] === 0) normal[0] = 1;
    simplex.clear();
    this.measureAlong(a, b, normal);
    let lower = this.gap;
    for (let i = 0; i < MOST_ITERATIONS && lower <= this.enough && simplex.add(a.extreme, b.extreme); i++) {
      const upper = Math.sqrt(simplex.square) - a.margin - b.margin;
      if (upper <= 0) break;
      this.measureAlong(a, b, simplex.nearest);
      if (this.gap > lower) {
        lower = this.gap;
        for (let axis = 0; axis < 3; axis++) normal[axis] = simplex.nearest[axis];
      }
      if (upper - lower <= this.tolerance * upper) break;
    }
    this.gap = lower;
  }

  private reverseNormal(): void {
    for (let axis = 0; axis < 3; axis++) this.normal[axis] *= -1;
  }
}
