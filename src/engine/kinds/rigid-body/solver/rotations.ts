// What is known of the body's rotation R, and how further demands on it combine with that.
import { atan2, cos, sin } from '../../../math/elementary.ts';
import {
  compose,
  inverse,
  rotate,
  turnAbout,
  turnTowards,
  type Quaternion,
} from '../../../math/quaternion.ts';
import {
  angleAbout,
  angleBetween,
  dot,
  norm,
  ORIGIN,
  times,
  unit,
  type Vector3,
} from '../../../math/vector3.ts';
import { opposite, type Side } from './constraint.ts';
import { intersect } from './intersect.ts';
import { locus, type Locus } from './locus.ts';
import { aligned, EPSILON } from './tolerance.ts';

/** R turns the unit vector `body` to this angle from the unit vector `world`. At 0 the two are parallel. */
export interface Bearing extends Readonly<Record<Side, Vector3>> {
  readonly angle: number;
}

/** R itself, or one parallelism, or any number of angles that share no vector. */
export interface Rotations {
  readonly fixed: Quaternion | null;
  readonly bearings: readonly Bearing[];
}

export const ANY_ROTATION: Rotations = { fixed: null, bearings: [] };

/** The points at a distance from the origin and an angle from a unit axis. */
function cone(axis: Vector3, angle: number, length: number): Locus {
  const centre = times(axis, length * cos(angle));
  const sine = sin(angle);
  return sine < EPSILON ? locus('point', centre) : locus('circle', centre, axis, length * sine);
}

/** Where a vector of one side may point as the other side sees it: a point, a circle or a sphere. */
export function images({ fixed, bearings }: Rotations, side: Side, vector: Vector3): Locus {
  if (fixed) return locus('point', rotate(side === 'body' ? fixed : inverse(fixed), vector));
  const length = norm(vector);
  for (const bearing of bearings) {
    const [own, other] = [bearing[side], bearing[opposite(side)]];
    if (bearing.angle === 0) return cone(other, angleBetween(own, vector), length);
    if (!aligned(own, unit(vector))) continue;
    return cone(times(other, Math.sign(dot(own, vector))), bearing.angle, length);
  }
  return locus('sphere', ORIGIN, undefined, length);
}

function bearingFrom(side: Side, own: Vector3, other: Vector3, angle: number): Bearing {
  return side === 'body' ? { body: own, world: other, angle } : { body: other, world: own, angle };
}

/** For a parallelism that says something new. */
function withParallel({ bearings }: Rotations, parallel: Bearing): Rotations[] {
  const first = bearings.at(0);
  if (first?.angle !== 0) return withBearings({ fixed: null, bearings: [parallel] }, bearings);
  const swing = turnTowards(first.body, first.world);
  const twist = angleAbout(first.world, rotate(swing, parallel.body), parallel.world);
  return [{ fixed: compose(turnAbout(first.world, twist), swing), bearings: [] }];
}

/** The ways in which a vector of one side can point into a locus, or null if they have no simple form. */
export function pointingInto(
  known: Rotations,
  side: Side,
  vector: Vector3,
  target: Locus,
  tolerance: number,
): Rotations[] | null {
  const before = images(known, side, vector);
  const parts = intersect(before, target, tolerance);
  if (!parts) return null;
  return parts.flatMap(({ type, centre, axis, radius }) => {
    if (type === before.type) return [known];
    if (type === 'point') return withParallel(known, bearingFrom(side, unit(vector), unit(centre), 0));
    return withBearing(known, bearingFrom(side, unit(vector), axis, atan2(radius, dot(centre, axis))));
  });
}

function withBearing(known: Rotations, bearing: Bearing): Rotations[] {
  for (const side of ['body', 'world'] as const) {
    if (images(known, side, bearing[side]).type === 'sphere') continue;
    const target = cone(bearing[opposite(side)], bearing.angle, 1);
    return pointingInto(known, side, bearing[side], target, EPSILON) ?? [];
  }
  const { type, centre } = cone(bearing.world, bearing.angle, 1);
  if (type === 'point') return withParallel(known, { body: bearing.body, world: unit(centre), angle: 0 });
  return [{ fixed: null, bearings: [...known.bearings, bearing] }];
}

/** Every way to meet the bearings as well. None means that they contradict each other or what is known. */
export function withBearings(known: Rotations, bearings: readonly Bearing[]): Rotations[] {
  return bearings.reduce((ways, bearing) => ways.flatMap((way) => withBearing(way, bearing)), [known]);
}
