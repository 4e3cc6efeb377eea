import {
  across,
  AXES,
  cross,
  dot,
  frameAround,
  minus,
  norm,
  plus,
  times,
  unit,
  type Vector3,
} from '../../../math/vector3.ts';

export type LocusType = 'point' | 'line' | 'circle' | 'ellipse' | 'plane' | 'sphere' | 'cylinder';

/** Where a point may be. Every locus is symmetric about its centre. */
export interface Locus {
  readonly type: LocusType;
  readonly centre: Vector3;
  /** A unit vector: along a line or cylinder, and normal to a plane, circle or ellipse. */
  readonly axis: Vector3;
  /** For an ellipse, the shorter semi-axis. */
  readonly radius: number;
  /** The longer semi-axis of an ellipse. */
  readonly major?: Vector3;
}

const OVERLAP = 1e-4;

export function locus(type: LocusType, centre: Vector3, axis = AXES[2], radius = 0): Locus {
  return { type, centre, axis, radius };
}

export function shifted(given: Locus, by: Vector3): Locus {
  return { ...given, centre: plus(given.centre, by) };
}

export function isConic({ type }: Locus): boolean {
  return type === 'circle' || type === 'ellipse';
}

/** The vectors u and v with which a ring about the axis is centre + u cos θ + v sin θ. */
export function semiAxes({ axis, radius, major }: Locus): [Vector3, Vector3] {
  const u = major ?? times(frameAround(axis)[0], radius);
  return [u, times(cross(axis, unit(u)), radius)];
}

/** Planes, spheres and cylinders whose common points are the locus. */
export function surfacesOf(given: Locus): Locus[] {
  const { type, centre, axis, radius, major } = given;
  const planes = (normals: readonly Vector3[]): Locus[] => normals.map((n) => locus('plane', centre, n));
  if (type === 'point') return planes(AXES);
  if (type === 'line') return planes(frameAround(axis));
  if (!isConic(given)) return [given];
  const cosine = major ? radius / norm(major) : 1;
  const tilted = major ? plus(times(axis, cosine), unit(major), Math.sqrt(1 - cosine ** 2)) : axis;
  return [...planes([axis]), locus('cylinder', centre, tilted, radius)];
}

/** The signed distance of a point from a plane, sphere or cylinder. */
export function heightOver({ type, centre, axis, radius }: Locus, point: Vector3): number {
  const offset = minus(point, centre);
  if (type === 'plane') return dot(offset, axis);
  return norm(type === 'sphere' ? offset : across(offset, axis)) - radius;
}

export function contains(given: Locus, point: Vector3, tolerance: number): boolean {
  return surfacesOf(given).every((surface) => Math.abs(heightOver(surface, point)) <= tolerance);
}

/**
 * Whether two loci that overlap by this depth, or miss each other by its negative, meet in a single touch. A true
 * overlap must be far below the tolerance, since the points where they cross part by its square root.
 */
export function grazes(depth: number, tolerance: number): boolean {
  return depth >= -tolerance && depth <= OVERLAP * tolerance;
}
