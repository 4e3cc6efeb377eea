import { across, cross, dot, minus, norm, plus, times, unit } from '../../../math/vector3.ts';
import { cutConic, cutLine } from './curves.ts';
import {
  contains,
  grazes,
  heightOver,
  isConic,
  locus,
  semiAxes,
  surfacesOf,
  type Locus,
  type LocusType,
} from './locus.ts';
import { aligned, EPSILON } from './tolerance.ts';

const SIMPLEST_FIRST: LocusType[] = ['point', 'line', 'circle', 'ellipse', 'plane', 'sphere', 'cylinder'];

function planeAndPlane(a: Locus, b: Locus, tolerance: number): Locus[] {
  const height = heightOver(b, a.centre);
  if (aligned(a.axis, b.axis)) return Math.abs(height) <= tolerance ? [a] : [];
  const slope = across(b.axis, a.axis);
  return [locus('line', plus(a.centre, slope, -height / dot(slope, slope)), unit(cross(a.axis, b.axis)))];
}

function planeAndSphere(plane: Locus, { centre, radius }: Locus, tolerance: number): Locus[] {
  const height = heightOver(plane, centre);
  const foot = plus(centre, plane.axis, -height);
  const depth = radius - Math.abs(height);
  if (grazes(depth, tolerance)) return [locus('point', foot)];
  return depth < 0 ? [] : [locus('circle', foot, plane.axis, Math.sqrt(radius ** 2 - height ** 2))];
}

/** The lines of a cylinder that lie on a plane or cylinder parallel to its axis. */
function rulings({ centre, axis, radius }: Locus, other: Locus, tolerance: number): Locus[] {
  return cutConic(locus('circle', centre, axis, radius), other, tolerance).map((part) =>
    part.type === 'point' ? locus('line', part.centre, axis) : locus('cylinder', centre, axis, radius),
  );
}

function planeAndCylinder(plane: Locus, cylinder: Locus, tolerance: number): Locus[] {
  const { axis, radius } = cylinder;
  const cosine = dot(axis, plane.axis);
  if (Math.abs(cosine) < EPSILON) return rulings(cylinder, plane, tolerance);
  const centre = plus(cylinder.centre, axis, -heightOver(plane, cylinder.centre) / cosine);
  if (aligned(axis, plane.axis)) return [locus('circle', centre, plane.axis, radius)];
  const major = times(unit(across(axis, plane.axis)), radius / Math.abs(cosine));
  return [{ ...locus('ellipse', centre, plane.axis, radius), major }];
}

function sphereAndSphere(a: Locus, b: Locus, tolerance: number): Locus[] {
  const apart = minus(b.centre, a.centre);
  const distance = norm(apart);
  if (distance <= tolerance) return Math.abs(a.radius - b.radius) <= tolerance ? [a] : [];
  const along = (distance ** 2 + a.radius ** 2 - b.radius ** 2) / (2 * distance);
  return planeAndSphere(locus('plane', plus(a.centre, unit(apart), along), unit(apart)), a, tolerance);
}

function sphereAndCylinder(sphere: Locus, cylinder: Locus, tolerance: number): Locus[] | null {
  const { axis, radius } = cylinder;
  const outwards = across(minus(sphere.centre, cylinder.centre), axis);
  if (norm(outwards) <= tolerance) {
    const ruling = locus('line', plus(cylinder.centre, semiAxes(cylinder)[0]), axis);
    return cutLine(ruling, sphere, tolerance).map(({ centre }) =>
      locus('circle', plus(sphere.centre, axis, dot(minus(centre, sphere.centre), axis)), axis, radius),
    );
  }
  const height = heightOver(cylinder, sphere.centre);
  const depth = sphere.radius - Math.abs(height);
  if (depth > tolerance) return null;
  return depth < -tolerance ? [] : [locus('point', plus(sphere.centre, unit(outwards), -height))];
}

function cylinderAndCylinder(a: Locus, b: Locus, tolerance: number): Locus[] | null {
  if (aligned(a.axis, b.axis)) return rulings(a, b, tolerance);
  const normal = unit(cross(a.axis, b.axis));
  const apart = dot(minus(b.centre, a.centre), normal);
  const depth = a.radius + b.radius - Math.abs(apart);
  if (depth > tolerance) return null;
  const nearest = locus('line', plus(a.centre, normal, Math.sign(apart) * a.radius), a.axis);
  return cutLine(nearest, b, tolerance);
}

function cut(part: Locus, surface: Locus, tolerance: number): Locus[] {
  if (part.type === 'point') return contains(surface, part.centre, tolerance) ? [part] : [];
  return (part.type === 'line' ? cutLine : cutConic)(part, surface, tolerance);
}

/** The common points of two loci as disjoint loci, or null if they form a curve of degree four. */
export function intersect(a: Locus, b: Locus, tolerance: number): Locus[] | null {
  if (SIMPLEST_FIRST.indexOf(a.type) > SIMPLEST_FIRST.indexOf(b.type)) return intersect(b, a, tolerance);
  if (a.type === 'point' || a.type === 'line' || isConic(a)) {
    return surfacesOf(b).reduce(
      (parts, surface) => parts.flatMap((part) => cut(part, surface, tolerance)),
      [a],
    );
  }
  if (a.type === 'cylinder') return cylinderAndCylinder(a, b, tolerance);
  if (a.type === 'sphere')
    return (b.type === 'sphere' ? sphereAndSphere : sphereAndCylinder)(a, b, tolerance);
  if (b.type === 'plane') return planeAndPlane(a, b, tolerance);
  return (b.type === 'sphere' ? planeAndSphere : planeAndCylinder)(a, b, tolerance);
}
