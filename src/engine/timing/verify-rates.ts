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

function faultOfColumn(
  rows: TimedRows,
  j: number,
  speed: number,
  push: number,
  rounding: Rounding,
): Fault | null {
  const { times, positions, velocities, accelerations } = rows;
  const last = times.length - 1;
  // The step before a row: how long it takes, its mean velocity, and how uncertain that is.
  let [before, arriving, arrivingError] = [0, 0, 0];
  for (let row = 0; row <= last; row++) {
    const position = positions[row][j];
    const after = row < last ? times[row + 1] - times[row] : 0;
    const leaving = after && (positions[row + 1][j] - position) / after;
    const leavingError =
      after && (2 * (rounding.position + speed * rounding.time + NOISE * Math.abs(position))) / after;
    const stated = velocities ? velocities[row][j] : 0;
    const velocity = Math.max(Math.abs(arriving) - arrivingError, Math.abs(stated) - rounding.rate);
    if (velocity > LEEWAY * speed)
      return { waypoint: row, reason: `has the velocity ${rounded(velocity)}, over its limit of ${speed}` };

    const change = Math.abs(leaving - arriving) - arrivingError - leavingError;
    const acceleration = Math.max(
      last && (2 * change) / (before + after),
      accelerations ? Math.abs(accelerations[row][j]) - rounding.rate : 0,
    );
    if (acceleration > LEEWAY * push)
      return {
        waypoint: row,
        reason: `has the acceleration ${rounded(acceleration)}, over its limit of ${push}`,
      };

    const misfit = Math.max(
      Math.abs(stated - arriving) - arrivingError - (LEEWAY * push * before) / 2,
      Math.abs(stated - leaving) - leavingError - (LEEWAY * push * after) / 2,
    );
    if (velocities && misfit > rounding.rate + NOISE * speed)
      return {
        waypoint: row,
        reason: before && after ? 'has a velocity that does not fit its positions' : 'is not at rest',
      };
    before = after;
    arriving = leaving;
    arrivingError = leavingError;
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
  let first = faultOfTimes(rows, timing.period, rounding.time);
  if (first) return first;
  for (let j = 0; j < names.length; j++) {
    const fault = faultOfColumn(rows, j, timing.velocity[j], timing.acceleration[j], rounding);
    if (fault && (!first || fault.waypoint < first.waypoint))
      first = { ...fault, reason: `at row ${fault.waypoint}, ${names[j]} ${fault.reason}` };
  }
  return first;
}
