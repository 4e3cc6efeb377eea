// The translational constraints, and the rules that turn two of them into one.
import { dot, minus, norm, times, type Vector3 } from '../../../math/vector3.ts';
import { opposite, type Side } from './constraint.ts';
import { intersect } from './intersect.ts';
import { isConic, shifted, type Locus } from './locus.ts';
import { images, pointingInto, type Rotations } from './rotations.ts';
import { aligned, EPSILON } from './tolerance.ts';

/** A point of one side stays on a locus of the other. */
export interface Placement {
  readonly side: Side;
  readonly point: Vector3;
  readonly locus: Locus;
}

/** One way to meet two placements. */
interface Rewrite {
  readonly rotations: Rotations;
  readonly placement: Placement;
}

/** Gives every way, or null where it does not apply. Both placements have their point on the same side. */
type Rule = (known: Rotations, a: Placement, b: Placement, tolerance: number) => Rewrite[] | null;

/** The same demand with its point on the given side. That takes knowing how the locus lies on the other. */
export function seenFrom(side: Side, given: Placement, known: Rotations): Placement | null {
  if (given.side === side) return given;
  const { type, centre, axis, major } = given.locus;
  const swapped = { ...given.locus, centre: given.point };
  if (type === 'point' || type === 'sphere') return { side, point: centre, locus: swapped };
  const [newAxis, newMajor] = [axis, major ?? axis].map((vector) => images(known, side, vector));
  if (newAxis.type !== 'point' || newMajor.type !== 'point') return null;
  return {
    side,
    point: centre,
    locus: { ...swapped, axis: newAxis.centre, major: major && newMajor.centre },
  };
}

/** The same demand on another point of the same side, if the rotation cannot change what that point must do. */
export function movedTo(
  point: Vector3,
  given: Placement,
  known: Rotations,
  tolerance: number,
): Placement | null {
  const arm = minus(point, given.point);
  if (norm(arm) <= tolerance) return { ...given, point };
  const { type, centre, axis } = images(known, given.side, arm);
  const swingsWithin = type === 'circle' && given.locus.type === 'plane' && aligned(axis, given.locus.axis);
  return type === 'point' || swingsWithin ? { ...given, point, locus: shifted(given.locus, centre) } : null;
}

/** Whether every move within the first locus slides the second along itself. */
function slidesAlong(first: Locus, second: Locus): boolean {
  if (first.type === 'point') return true;
  if (first.type === 'line') {
    if (second.type === 'plane') return Math.abs(dot(first.axis, second.axis)) < EPSILON;
    return (second.type === 'line' || second.type === 'cylinder') && aligned(first.axis, second.axis);
  }
  const isFlat = first.type === 'plane' || isConic(first);
  return isFlat && second.type === 'plane' && aligned(first.axis, second.axis);
}

/** Once a holds, b may only say where the arm between their points must point. */
const asRotation: Rule = (known, a, b, tolerance) => {
  const arm = minus(b.point, a.point);
  if (norm(arm) <= tolerance || !slidesAlong(a.locus, b.locus)) return null;
  const target = shifted(b.locus, times(a.locus.centre, -1));
  const ways = pointingInto(known, a.side, arm, target, tolerance);
  return ways && ways.map((rotations) => ({ rotations, placement: a }));
};

/** One point on two loci. */
const asIntersection: Rule = (known, a, b, tolerance) => {
  const moved = movedTo(a.point, b, known, tolerance);
  const parts = moved && intersect(a.locus, moved.locus, tolerance);
  return parts && parts.map((locus) => ({ rotations: known, placement: { ...a, locus } }));
};

/** Applies the first rule that fits any two placements. Rotations come first: they let more points be merged. */
export function rewrite(
  known: Rotations,
  placements: readonly Placement[],
  tolerance: number,
): { readonly ways: Rewrite[]; readonly rest: Placement[] } | null {
  for (const rule of [asRotation, asIntersection]) {
    for (const first of placements) {
      for (const second of placements) {
        if (first === second) continue;
        for (const side of [first.side, opposite(first.side)]) {
          const a = seenFrom(side, first, known);
          const b = a && seenFrom(side, second, known);
          const ways = a && b && rule(known, a, b, tolerance);
          if (ways) return { ways, rest: placements.filter((other) => other !== first && other !== second) };
        }
      }
    }
  }
  return null;
}
