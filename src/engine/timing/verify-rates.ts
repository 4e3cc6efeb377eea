import { rounded } from '../manifold/ends.ts';
import type { Fault } from '../problem/problem.ts';
import type { TimedRows, Timing } from '../problem/timing.ts';

/** The share by which a limit or the period may be passed. */
const LEEWAY = 1 + 1e-3;
/** What arithmetic leaves of a coordinate's precision. */
const NOISE = 1e-14;

/** How far the printed numbers may be from the true ones. */
export interface Rounding {
  readonly position: number;
  readonly time: number;
  readonly rate: number;
}

const EXACT: Rounding = { position: 0, time: 0, rate: 0 };

function faultOfTimes(
  { times, positions, velocities, accelerations }: TimedRows,
  period: number,
  error: number,
): Fault | null {
  if ([positions, velocities, accelerations].some((rows) => rows && rows.length !== times.length))
    return { waypoint: 0, reason: 'there must be as many rows as times' };
  if (times[0] !== 0) return { waypoint: 0, reason: 'the first time is not 0' };
  for (let row = 1; row < times.length; row++) {
    const span = times[row] - times[row - 1];
    if (!(span > 0)) return { waypoint: row, reason: `row ${row} does not come later than the one before` };
    if (span > LEEWAY * period + 2 * error)
      return {
        waypoint: row,
        reason: `row ${row} comes after ${rounded(span)} s, and the period is ${period} s`,
      };
  }
  return null;
}

/**
 * Holds the differences of the positions to the limits, with rest before the first row and after the last. A
 * difference is a mean of the true rate, so no sound motion fails. Stated rates must keep the limits too.
 */
export function faultOfRates(
  names: readonly string[],
  rows: TimedRows,
  timing: Timing,
  rounding = EXACT,
): Fault | null {
  const { times, positions, velocities, accelerations } = rows;
  const misfit = faultOfTimes(rows, timing.period, rounding.time);
  if (misfit) return misfit;
  const last = times.length - 1;
  for (let row = 0; row <= last; row++) {
    const [previous, next] = [Math.max(0, row - 1), Math.min(last, row + 1)];
    const [before, after] = [times[row] - times[previous], times[next] - times[row]];
    for (let j = 0; j < names.length; j++) {
      const [speed, push] = [timing.velocity[j], timing.acceleration[j]];
      const position = positions[row][j];
      const error = 2 * (rounding.position + speed * rounding.time + NOISE * Math.abs(position));
      const [arriving, arrivingError] = before
        ? [(position - positions[previous][j]) / before, error / before]
        : [0, 0];
      const [leaving, leavingError] = after
        ? [(positions[next][j] - position) / after, error / after]
        : [0, 0];
      const change = Math.max(0, Math.abs(leaving - arriving) - arrivingError - leavingError);
      const stated = (rates?: number[][]): number => Math.abs(rates?.[row][j] ?? 0) - rounding.rate;
      const velocity = Math.max(Math.abs(arriving) - arrivingError, stated(velocities));
      const acceleration = Math.max(change && (2 * change) / (before + after), stated(accelerations));
      const fits = (mean: number, span: number, slack: number): boolean =>
        !velocities ||
        Math.abs(velocities[row][j] - mean) <= (LEEWAY * push * span) / 2 + slack + rounding.rate;
      const finding =
        (velocity > LEEWAY * speed && `has the velocity ${rounded(velocity)}, over its limit of ${speed}`) ||
        (acceleration > LEEWAY * push &&
          `has the acceleration ${rounded(acceleration)}, over its limit of ${push}`) ||
        (!(before && after) && stated(velocities) > NOISE * speed && 'is not at rest') ||
        (before > 0 &&
          after > 0 &&
          !(fits(arriving, before, arrivingError) && fits(leaving, after, leavingError)) &&
          'has a velocity that does not fit its positions');
      if (finding) return { waypoint: row, reason: `at row ${row}, ${names[j]} ${finding}` };
    }
  }
  return null;
}
