// A geometric constraint solver in the manner of PMF (Rodríguez, Pérez, Rosell and Basañez, §II): constraints are
// split into rotational and translational parts, which are rewritten until at most one of each is left.
import { across, ORIGIN, plus } from '../../../math/vector3.ts';
import { axisAngle, opposite, referenceSide, type Constraint } from './constraint.ts';
import { locus, type Locus } from './locus.ts';
import { movedTo, rewrite, seenFrom, type Placement } from './placements.ts';
import { ANY_ROTATION, withBearings, type Bearing, type Rotations } from './rotations.ts';
import { EPSILON } from './tolerance.ts';

/** One connected piece of a solution: its rotations, paired with every translation that the placement allows. */
export interface Branch {
  readonly rotations: Rotations;
  /** Null leaves the translation free. */
  readonly placement: Placement | null;
}

type Solution =
  | { readonly status: 'solved'; readonly branches: readonly Branch[] }
  | { readonly status: 'incompatible' }
  | { readonly status: 'unsupported'; readonly reason: string };

const COUPLED =
  'the positions that they allow change shape as the body turns, or form a curve of degree four';
const LOOSE_ANGLES = 'they set several angles that share no direction, on the body or in the world';

function bearingsOf(constraint: Constraint): Bearing[] {
  const angle = axisAngle(constraint);
  return angle === null ? [] : [{ body: constraint.body.axis, world: constraint.world.axis, angle }];
}

function placementsOf(constraint: Constraint, tolerance: number): Placement[] {
  if (constraint.measure === 'angle') return [];
  const reference = referenceSide(constraint);
  const { type, point, axis } = constraint[reference];
  const distance = constraint.value;
  const around = (): Locus => {
    if (type === 'plane') return locus(type, plus(point, axis, distance), axis);
    if (distance <= tolerance) return locus(type, point, axis);
    return locus(type === 'line' ? 'cylinder' : 'sphere', point, axis, distance);
  };
  const side = opposite(reference);
  const own = constraint[side];
  // Any point of a line will do, and the one nearest to the origin gives the tightest ranges.
  return [{ side, point: own.type === 'line' ? across(own.point, own.axis) : own.point, locus: around() }];
}

/** Speaks of the body's origin where it can, since the bounds and the drawings do. */
function simplest(placement: Placement, known: Rotations, tolerance: number): Placement {
  const onBody = seenFrom('body', placement, known);
  return onBody ? (movedTo(ORIGIN, onBody, known, tolerance) ?? onBody) : placement;
}

/** The branches, and the reason for each that the rules cannot finish. */
function reduce(
  rotations: Rotations,
  placements: readonly Placement[],
  tolerance: number,
): (Branch | string)[] {
  if (placements.length > 1) {
    const step = rewrite(rotations, placements, tolerance);
    if (!step) return [COUPLED];
    return step.ways.flatMap((way) => reduce(way.rotations, [way.placement, ...step.rest], tolerance));
  }
  if (rotations.bearings.length > 1) return [LOOSE_ANGLES];
  return [{ rotations, placement: placements.length ? simplest(placements[0], rotations, tolerance) : null }];
}

/** All the poses that meet the constraints. `size` is the length against which others count as zero. */
export function solve(constraints: readonly Constraint[], size: number): Solution {
  const tolerance = EPSILON * size;
  const placements = constraints.flatMap((constraint) => placementsOf(constraint, tolerance));
  const outcomes = withBearings(ANY_ROTATION, constraints.flatMap(bearingsOf)).flatMap((rotations) =>
    reduce(rotations, placements, tolerance),
  );
  const reason = outcomes.find((outcome) => typeof outcome === 'string');
  if (reason !== undefined) return { status: 'unsupported', reason };
  const branches = outcomes.filter((outcome) => typeof outcome !== 'string');
  return branches.length ? { status: 'solved', branches } : { status: 'incompatible' };
}

/** For incompatible constraints: the indices of a few that contradict each other without the rest. */
export function findConflict(constraints: readonly Constraint[], size: number): number[] {
  let suspects = constraints.map((_, i) => i);
  for (const spared of suspects.toReversed()) {
    const rest = suspects.filter((i) => i !== spared);
    const others = rest.map((i) => constraints[i]);
    if (solve(others, size).status === 'incompatible') suspects = rest;
  }
  return suspects;
}
