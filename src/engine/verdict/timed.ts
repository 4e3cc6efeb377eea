import type { PathFile } from '../export/path-file.ts';
import type { GeometricProblem } from '../geometric/problem.ts';
import type { Problem } from '../problem/problem.ts';
import type { TimedRows, Timing } from '../problem/timing.ts';
import { verifyTrajectory } from '../timing/verify.ts';
import type { Check } from './check.ts';
import { Precision } from './precision.ts';
import { toleranceOf } from './settings.ts';

/** In periods: coarser times would excuse any speed. */
const MOST_TIME_ERROR = 1e-3;
/** As a share of the smallest limit. */
const MOST_RATE_ERROR = 0.01;

/** A table with a column of times is a trajectory, and has no path beside it. */
export function tableAsTimedRows({
  path,
  times,
  velocities,
  accelerations,
}: PathFile): TimedRows | undefined {
  return times && { times, positions: path, velocities, accelerations };
}

function largestError(values: readonly number[], most: number): number {
  const largest = values.reduce((found, value) => Math.max(found, Math.abs(value)), 0);
  return Math.min(most, Precision.of(values)?.error(largest) ?? 0);
}

/** `factors` turn the rates into the problem's units, as they have the positions. */
export function trajectoryCheck(
  problem: Problem,
  timing: Timing,
  given: TimedRows,
  factors: readonly number[],
): Check {
  const converted = (rows?: number[][]): number[][] | undefined =>
    rows?.map((row) => row.map((value, j) => value * factors[j]));
  const rates = { velocities: converted(given.velocities), accelerations: converted(given.accelerations) };
  const smallestLimit = Math.min(...timing.velocity, ...timing.acceleration);
  return (positions, settings, unrounded) => {
    const rounding =
      unrounded === undefined
        ? undefined
        : {
            position: unrounded.distance,
            time: largestError(given.times, MOST_TIME_ERROR * timing.period),
            rate: largestError(
              [given.velocities ?? [], given.accelerations ?? []].flat(2),
              MOST_RATE_ERROR * smallestLimit,
            ),
          };
    const fineness = { delta: Number(settings.delta), tolerance: toleranceOf(settings) };
    const rows = { times: given.times, positions, ...rates };
    const fault = verifyTrajectory(problem as GeometricProblem, rows, timing, fineness, rounding);
    return fault && { ...fault, reason: `in the trajectory, ${fault.reason}` };
  };
}
