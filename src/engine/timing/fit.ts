import type { Manifold } from '../manifold/manifold.ts';
import { addScaled, norm } from '../math/vectors.ts';
import type { Bounds } from './bounds.ts';
import type { RoundedPath } from './rounded-path.ts';
import { Jet, type Knot } from './spline.ts';

/** In units of δ: the longest piece that is curved, the shortest that is split, and the reach of a difference. */
const LONGEST_PIECE = 2;
const SHORTEST_PIECE = 1e-3;
const DIFFERENCE = 1e-3;
/** Shares of the tolerance: how precise a knot is, and how far a piece may stray. */
const POLISHED = 1e-5;
const STRAYING = 0.7;
const MOST_POLISHES = 3;
const MOST_CLAMPS = 40;
const TESTED_SHARES = [0.5, 0.2, 0.8];

/**
 * Fits cubics to a rounded path as it lies on the manifold. Samples of those need no projection, whose small errors
 * would be large ones in the acceleration.
 */
export class SplineFitter {
  private readonly isFlat: boolean;
  private readonly jet: Jet;
  private readonly shift: Float64Array;
  private readonly probe: Float64Array;

  constructor(
    private readonly manifold: Manifold,
    private readonly path: RoundedPath,
    private readonly bounds: Bounds,
  ) {
    const { size, kernel } = manifold;
    this.isFlat = !kernel.jacobian.constraints.length;
    this.jet = new Jet(size);
    [this.shift, this.probe] = [1, 2].map(() => new Float64Array(size));
  }

  /** The knots of one stretch, among which are its marks. */
  fit(marks: readonly number[]): Knot[] {
    const last = marks.length - 1;
    const given = marks.map((along, i) => {
      const [before, after] = [along - (marks[i - 1] ?? along), (marks[i + 1] ?? along) - along];
      return this.knotAt(along, before, after, i === 0 || i === last || this.path.isFixedAt(along));
    });
    const knots = [given[0]];
    for (let i = 0; i < last; i++) this.refine(given[i], given[i + 1], knots);
    return knots;
  }

  /** The rounded path on the manifold. Where projection fails the point stays near it, for the verifier to judge. */
  private pointAt(along: number, out: Float64Array): Float64Array {
    const { manifold } = this;
    this.bounds.clamp(this.path.at(along, out));
    for (let i = 0; i < MOST_CLAMPS && !this.isFlat && manifold.project(out); i++) {
      this.polish(out);
      if (this.bounds.clamp(out) <= POLISHED * manifold.tolerance) break;
    }
    return out;
  }

  private polish(point: Float64Array): void {
    const { manifold, shift } = this;
    for (let i = 0; i < MOST_POLISHES; i++) {
      const length = norm(
        manifold.read(manifold.linearise(point) + manifold.kernel.projection.shift.offset, shift),
      );
      if (!(length < manifold.tolerance)) return;
      addScaled(point, -1, shift);
      // Newton's next correction is about the square of this one.
      if (length * length < POLISHED * manifold.tolerance * manifold.delta) return;
    }
  }

  /** `before` and `after` are the room on each side, of which a stop has none on one. */
  private knotAt(along: number, before: number, after: number, isExact: boolean): Knot {
    const { size, delta } = this.manifold;
    const reach = Math.min(DIFFERENCE * delta, (before || Infinity) / 4, (after || Infinity) / 4);
    const from = before ? along - reach : along;
    const to = after ? along + reach : along;
    const point = this.pointAt(from, new Float64Array(size));
    const slope = this.pointAt(to, new Float64Array(size));
    for (let j = 0; j < size; j++) {
      const change = slope[j] - point[j];
      point[j] += change / 2;
      slope[j] = change / (to - from);
    }
    if (isExact) this.path.at(along, point);
    this.bounds.flatten(point, slope, before, after);
    return { along, point, slope };
  }

  /** Adds the knots after `from`, up to `to`. */
  private refine(from: Knot, to: Knot, knots: Knot[]): void {
    const half = (to.along - from.along) / 2;
    if (2 * half > SHORTEST_PIECE * this.manifold.delta && this.strays(from, to)) {
      const middle = this.knotAt(from.along + half, half, half, false);
      this.refine(from, middle, knots);
      this.refine(middle, to, knots);
    } else knots.push(to);
  }

  private strays(from: Knot, to: Knot): boolean {
    const { manifold, jet, probe } = this;
    const { tolerance, delta, metric } = manifold;
    const length = to.along - from.along;
    const pointAt = (share: number): Float64Array => jet.between(from, to, from.along + share * length).point;
    if (
      length > LONGEST_PIECE * delta &&
      metric.distance(pointAt(0.5), this.pointAt(from.along + length / 2, probe)) > tolerance
    )
      return true;
    const isOff = (share: number): boolean => {
      probe.set(pointAt(share));
      return !(manifold.project(probe) && metric.distance(probe, jet.point) <= STRAYING * tolerance);
    };
    return !this.isFlat && TESTED_SHARES.some(isOff);
  }
}
