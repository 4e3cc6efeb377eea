import { atan2, cos, sin } from '../../math/elementary.ts';
import {
  across,
  AXES,
  dot,
  frameAround,
  minus,
  norm,
  ORIGIN,
  unit,
  vectorAt,
  type Vector3,
} from '../../math/vector3.ts';
import {
  chordOf,
  cornersOf,
  depthIn,
  diagonalOf,
  sectionOf,
  widened,
  type Bounds,
  type Range,
} from './bounds.ts';
import { arcOf, changeOf, FULL_TURN, squaredDistanceIn, type Factor } from './factor.ts';
import { isConic, semiAxes, type Locus, type LocusType } from './solver/locus.ts';
import type { Placement } from './solver/placements.ts';
import { EPSILON } from './solver/tolerance.ts';

/** The directions in which a locus has no end. */
function straightAxes(locus: Locus | undefined): readonly Vector3[] {
  if (!locus) return AXES;
  if (locus.type === 'plane') return frameAround(locus.axis);
  return locus.type === 'line' || locus.type === 'cylinder' ? [locus.axis] : [];
}

/** How far along each straight axis the point can be while the body's origin is in bounds. Null if it never is. */
function straightRanges({ side, point, locus }: Placement, bounds: Bounds): Range[] | null {
  const { type, centre, axis, radius } = locus;
  const axes = straightAxes(locus);
  if (side === 'world') {
    // The point is as far from the body's origin in the body's frame as it is in the world.
    const farthest = Math.max(...cornersOf(bounds).map((corner) => norm(minus(corner, point))));
    const aside = type === 'line' ? norm(across(centre, axis)) : type === 'plane' ? dot(centre, axis) : 0;
    if (Math.abs(aside) > farthest) return null;
    const half = Math.sqrt(farthest ** 2 - aside ** 2);
    return axes.map((along) => [-dot(centre, along) - half, -dot(centre, along) + half]);
  }
  const room = widened(bounds, norm(point) + EPSILON * diagonalOf(bounds));
  if (type === 'point') return depthIn(room, centre) < 0 ? null : [];
  // How far a ring of unit radius about the axis reaches along x, y and z.
  const girth = vectorAt(AXES.map((side) => norm(across(side, axis))));
  const corners = type === 'plane' ? sectionOf(room, centre, axis) : [];
  const ranges = axes.map((along): Range => {
    if (type !== 'plane') return chordOf(widened(room, radius, girth), centre, along);
    const places = corners.map((corner) => dot(minus(corner, centre), along));
    return [Math.min(...places), Math.max(...places)];
  });
  return ranges.every(([low, high]) => low <= high) ? ranges : null;
}

/** The map S from coordinates to the points of a locus: lengths along its straight axes, then an angle round it. */
export class Translation implements Factor {
  readonly at = 0;
  readonly type: LocusType | 'free';
  readonly ranges: readonly Range[];
  readonly periodic: readonly boolean[];
  readonly weights: readonly number[];
  readonly round: boolean;
  /** Whether it reaches into the bounds, as far as its ranges tell. */
  readonly inBounds: boolean;

  private readonly centre: Vector3;
  private readonly axes: readonly Vector3[];
  private readonly ring: readonly Vector3[];
  /** The centre, the axes and the ring end to end. */
  private readonly terms: Float64Array;
  /** The longest semi-axis of a ring, or the radius of a sphere. */
  private readonly radius: number;

  constructor(placement: Placement | null, bounds: Bounds) {
    const locus = placement?.locus;
    const straight = placement
      ? straightRanges(placement, bounds)
      : AXES.map((_, i): Range => [bounds.low[i], bounds.high[i]]);
    this.type = locus?.type ?? 'free';
    this.inBounds = straight !== null;
    this.round = this.type === 'sphere';
    this.centre = locus?.centre ?? ORIGIN;
    this.axes = this.round ? AXES : straightAxes(locus);
    this.ring = locus && (isConic(locus) || locus.type === 'cylinder') ? semiAxes(locus) : [];
    this.terms = Float64Array.from([this.centre, ...this.axes, ...this.ring].flat());
    this.radius = locus?.major ? norm(locus.major) : (locus?.radius ?? 0);

    const turns = this.ring.slice(1);
    this.ranges = this.round ? [[-1, 1], FULL_TURN] : [...(straight ?? []), ...turns.map(() => FULL_TURN)];
    this.periodic = [...this.axes.map(() => false), ...turns.map(() => true)];
    this.weights = this.periodic.map((isAngle) => (isAngle || this.round ? this.radius : 1));
  }

  /** Writes S into the first three places of `out`. */
  place(coordinates: Float64Array, out: Float64Array): void {
    const { terms } = this;
    const count = this.axes.length;
    const stretch = this.round ? this.radius : 1;
    for (let i = 0; i < 3; i++) {
      let value = terms[i];
      for (let k = 0; k < count; k++) value += stretch * coordinates[k] * terms[3 + 3 * k + i];
      out[i] = value;
    }
    if (!this.ring.length) return;
    const cosine = cos(coordinates[count]);
    const sine = sin(coordinates[count]);
    for (let i = 0; i < 3; i++) out[i] += cosine * terms[3 + 3 * count + i] + sine * terms[6 + 3 * count + i];
  }

  /** Writes the coordinates of a point of the locus, or of one near to a point that is off it. */
  locate(point: Vector3, out: Float64Array): void {
    const offset = minus(point, this.centre);
    if (this.round) return out.set(norm(offset) > 0 ? unit(offset) : AXES[2]);
    this.axes.forEach((axis, k) => (out[k] = dot(offset, axis)));
    const [cosine, sine] = this.ring.map((spoke) => dot(offset, spoke) / dot(spoke, spoke));
    if (this.ring.length) out[this.axes.length] = atan2(sine, cosine);
  }

  /** A bound on |S′| on the way from a to b in unit time. */
  speed(a: Float64Array, b: Float64Array): number {
    return Math.sqrt(squaredDistanceIn(this, a, b));
  }

  /** A bound on |S″|. */
  acceleration(a: Float64Array, b: Float64Array): number {
    if (this.round) return this.radius * arcOf(this, a, b) ** 2;
    return this.ring.length ? this.radius * changeOf(this, this.axes.length, a, b) ** 2 : 0;
  }
}
