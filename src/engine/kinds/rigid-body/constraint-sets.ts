// From constraints to submanifolds: in closed form where the solver has one, and otherwise by projection.
import { InputError, type FieldPath } from '../../input/error.ts';
import { quoted } from '../../input/suggest.ts';
import type { Labelled } from '../../problem/system.ts';
import type { Body } from './body.ts';
import { outgrows, probe, submanifoldsThrough } from './numerical/probe.ts';
import { Projector } from './numerical/projector.ts';
import type { Constraint } from './solver/constraint.ts';
import { findConflict, solve } from './solver/solve.ts';
import { Submanifold } from './submanifold.ts';

/** A constraint, and where the file states it. */
export interface Statement extends Constraint, Labelled {}

export interface ConstraintSet {
  readonly name: string;
  readonly field: FieldPath;
  readonly constraints: readonly Statement[];
}

export interface SolvingContext {
  readonly body: Body;
  /** How far a pose may be from a constraint. */
  readonly tolerance: number;
  /** Poses that are likely to meet some set: the start and the goal. */
  readonly hints: readonly Float64Array[];
}

interface Solution {
  /** The submanifolds that reach into the bounds, each with one of its states. */
  readonly pieces: readonly { readonly submanifold: Submanifold; readonly state: Float64Array }[];
  /** Zero if some pose meets the constraints, in the bounds or not. Otherwise the least violation that was found. */
  readonly mismatch: number;
  /** Whether the rules of the solver have the last word, so that nothing was left to the luck of probes. */
  readonly isProven: boolean;
}

/** A mismatch of up to this share of the problem's size may come from rounded numbers. */
const ROUNDING = 0.02;

const middleOf = (submanifold: Submanifold): Float64Array =>
  submanifold.stateFor(submanifold.ranges.map(([low, high]) => (low + high) / 2));

/** Where there is no closed form, poses with different keys go to different submanifolds. */
export function solveWithin(
  constraints: readonly Constraint[],
  { body, tolerance, hints }: SolvingContext,
  keyOf: (state: Float64Array) => string = () => '',
): Solution {
  const projector = new Projector(constraints, body, tolerance);
  const exact = solve(constraints, body.size);
  if (exact.status === 'solved') {
    const branches = exact.branches.map((branch) => new Submanifold(branch, body));
    if (!outgrows(projector, body, branches)) {
      const inBounds = branches.filter(({ translation }) => translation.inBounds);
      const pieces = inBounds.map((submanifold) => ({ submanifold, state: middleOf(submanifold) }));
      return { pieces, mismatch: 0, isProven: true };
    }
  }
  // What the rules call incompatible may still agree within the tolerance.
  const isProven = exact.status === 'incompatible';
  const { states, mismatch } = probe(projector, body, hints, !isProven);
  const inBounds = states.filter((state) => body.inBounds(state));
  const keys = inBounds.map(keyOf);
  const pieces = [...new Set(keys)].sort().flatMap((key) => {
    const own = inBounds.filter((_, i) => keys[i] === key);
    return submanifoldsThrough(own, projector, body, (state) => keyOf(state) === key).map((submanifold) => {
      return { submanifold, state: submanifold.dimension ? own[0] : middleOf(submanifold) };
    });
  });
  return { pieces, mismatch: states.length ? 0 : mismatch, isProven };
}

function incompatibility(
  { constraints }: ConstraintSet,
  { mismatch, isProven }: Solution,
  { size }: Body,
): InputError {
  const conflict = isProven ? findConflict(constraints, size).map((i) => constraints[i]) : constraints;
  const named = new Intl.ListFormat('en').format(conflict.map(({ label }) => label));
  const verdict = isProven ? 'no pose meets them together' : 'no pose was found that meets them together';
  const [miss, enough] = [mismatch, 3 * mismatch].map((length) => Number(length.toPrecision(1)));
  const advice =
    mismatch < ROUNDING * size
      ? ` They miss by about ${miss}. If their numbers are rounded, set "tolerance": ${enough} in "planner".`
      : '';
  return new InputError(
    conflict[conflict.length - 1].field,
    `${named} are incompatible: ${verdict}.${advice}`,
  );
}

/** The branches of a set. One without any is bad input. */
export function solveSet(set: ConstraintSet, context: SolvingContext): Submanifold[] {
  const solution = solveWithin(set.constraints, context);
  if (solution.pieces.length) return solution.pieces.map(({ submanifold }) => submanifold);
  if (solution.mismatch) throw incompatibility(set, solution, context.body);
  throw new InputError(set.field, `every pose that meets the set ${quoted(set.name)} is outside the bounds.`);
}
