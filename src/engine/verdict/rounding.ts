import type { RigidProblem } from '../kinds/rigid-body/problem.ts';
import { TURN } from '../math/metric.ts';
import { norm } from '../math/vectors.ts';
import type { Problem } from '../problem/problem.ts';
import { FIRST_OF_QUATERNION } from './conventions.ts';
import { Precision } from './precision.ts';

/** In units of δ. Numbers coarser than this cannot tell a sound path from one that is off. */
const MOST_ROUNDING = 0.02;

/** Rows that may be what a file's rounded numbers stood for. */
export interface Unrounded {
  readonly rows: number[][];
  /** How far a row may still be from the true one. */
  readonly distance: number;
  readonly precision: string;
  /** The most that rounding may have changed a number of the file. */
  readonly errorOf: (value: number) => number;
  /** Whether the rounding was too coarse to be allowed for in full. */
  readonly isTooCoarse: boolean;
}

function snap(
  row: number[],
  errors: readonly number[],
  end: Float64Array,
  { variables, family }: Problem,
): void {
  for (const sign of family === 'rigid' ? [1, -1] : [1]) {
    const nearest = variables.map(({ angle }, j) => {
      if (angle) return end[j] + TURN * Math.round((row[j] - end[j]) / TURN);
      return j < FIRST_OF_QUATERNION ? end[j] : sign * end[j];
    });
    if (nearest.every((value, j) => Math.abs(value - row[j]) <= 1.001 * errors[j]))
      Object.assign(row, nearest);
  }
}

/**
 * Undoes rounding where it shows: at the ends, at bounds and in a quaternion's length. No number moves further than
 * rounding could have moved it. `printed` are the same rows as the file has them, and `factors` led from there.
 */
export function unround(
  problem: Problem,
  given: readonly number[][],
  printed: readonly number[][],
  factors: readonly number[],
): Unrounded | null {
  const precision = Precision.of(printed.flat());
  if (!precision) return null;
  const { variables } = problem;
  // A change in a quaternion turns the body by twice as much.
  const turnScale = problem.family === 'rigid' && 0.5 / (problem as RigidProblem).body.ball.radius;
  const scales = variables.map(({ scale = 1 }, j) =>
    turnScale && j >= FIRST_OF_QUATERNION ? turnScale : scale,
  );
  let [distance, isTooCoarse] = [0, false];
  const rows = given.map((original, i) => {
    const errors = printed[i].map((value, j) => {
      const [error, most] = [factors[j] * precision.error(value), MOST_ROUNDING * problem.delta * scales[j]];
      isTooCoarse ||= error > most;
      return Math.min(error, most);
    });
    distance = Math.max(distance, norm(Float64Array.from(errors, (error, j) => error / scales[j])));
    const row = original.map((value, j) => {
      const { min, max, angle } = variables[j];
      const confined = Math.min(max, Math.max(min, value));
      return !angle && Math.abs(confined - value) <= errors[j] ? confined : value;
    });
    if (i === 0) snap(row, errors, problem.start, problem);
    if (i === given.length - 1) snap(row, errors, problem.goal, problem);
    if (problem.family !== 'rigid') return row;
    const lengthOf = (values: number[]): number => norm(Float64Array.from(values.slice(FIRST_OF_QUATERNION)));
    const length = Math.abs(lengthOf(row) - 1) <= lengthOf(errors) ? lengthOf(row) : 1;
    return row.map((value, j) => (j < FIRST_OF_QUATERNION ? value : value / length));
  });
  return {
    rows,
    distance,
    precision: precision.description,
    errorOf: (value) => precision.error(value),
    isTooCoarse,
  };
}
