import type { Fault, Problem, Settings } from '../problem/problem.ts';
import { makeContinuous } from './conventions.ts';
import { unround, type Unrounded } from './rounding.ts';
import { widened } from './settings.ts';

/** Checks rows in the problem's units. `rounding` is set if they are allowed to be rounded. */
export type Check = (rows: number[][], settings: Settings, rounding?: Unrounded) => Fault | null;

/** How a file's rows are to be taken. */
export interface Reading {
  readonly problem: Problem;
  /** What turns each column into the problem's units. */
  readonly factors: readonly number[];
  /** The problem's settings, and those that the file says it was planned with. */
  readonly own: Settings;
  readonly claimed: Settings;
  /** Whether angles may wrap and quaternions change sign, as other planners' do. */
  readonly wraps: boolean;
}

export interface Finding {
  readonly rows: number[][];
  /** What is wrong whatever is allowed for. */
  readonly fault?: Fault;
  /** What is wrong if nothing is. */
  readonly caveat?: Fault;
  readonly needsClaim?: boolean;
  /** The precision that had to be allowed for. */
  readonly precision?: string;
}

/** Checks rows as they are printed, allowing for as little as it takes. */
export function examine(printed: readonly number[][], check: Check, reading: Reading): Finding {
  const { problem, factors, own, claimed } = reading;
  const rows = printed.map((row) => row.map((value, j) => value * factors[j]));
  if (reading.wraps) makeContinuous(rows, problem);
  const asPrinted = check(rows, claimed);
  const unrounded = asPrinted && unround(problem, rows, printed, factors);
  const faultUnder = (settings: Settings): Fault | null =>
    unrounded
      ? check(unrounded.rows, widened(settings, unrounded.distance), unrounded)
      : check(rows, settings);

  const fault = unrounded ? faultUnder(claimed) : asPrinted;
  if (fault) {
    const isDoubtful = unrounded?.isTooCoarse && / off /.test(fault.reason);
    const hint = isDoubtful
      ? `. If the numbers were rounded to ${unrounded.precision}, print more digits`
      : '';
    return { rows, fault: { ...fault, reason: fault.reason + hint } };
  }
  const underOwn = claimed === own ? null : faultUnder(own);
  return {
    rows,
    caveat: underOwn ?? asPrinted ?? undefined,
    needsClaim: underOwn !== null,
    precision: unrounded?.precision,
  };
}
