import type { GoalRegion } from '../geometric/places/goal-region.ts';
import { Places } from '../geometric/places/places.ts';
import type { GeometricProblem } from '../geometric/problem.ts';
import { NOTICEABLE } from '../manifold/ends.ts';
import { PROMISED } from '../manifold/kernel/tolerances.ts';
import { norm } from '../math/vectors.ts';
import type { Fault, Settings } from '../problem/problem.ts';
import type { TimedRows, Timing } from '../problem/timing.ts';
import { faultOfRates, type Rounding } from './verify-rates.ts';

const SEARCH_STEPS = 40;

/** The step and the tolerance of the run that made the path. */
export interface Fineness {
  readonly delta: number;
  readonly tolerance: number;
}

/** Under these, rows are held to all that a path is held to, but the length of its steps. */
export function settingsForRows(
  { manifold }: GeometricProblem,
  points: Float64Array,
  { delta, tolerance }: Fineness,
): Settings {
  const { size, metric } = manifold;
  let longest = 0;
  for (let at = size; at < points.length; at += size)
    longest = Math.max(longest, metric.squaredDistance(points, points, at - size, at));
  return { delta: Math.max(delta, Math.sqrt(longest) / PROMISED.meanStep), tolerance };
}

function faultOfRows(problem: GeometricProblem, points: Float64Array, fineness: Fineness): Fault | null {
  const fault = problem.verify({ points }, settingsForRows(problem, points, fineness));
  return fault && { ...fault, reason: fault.reason.replace(/\bwaypoint (?=\d)/g, 'row ') };
}

/** Whether a straight step comes within `reach` of a place. */
function passes(region: GoalRegion, from: readonly number[], to: readonly number[], reach: number): boolean {
  const { delta, metric } = region.manifold;
  const isWithin = (state: Float64Array, distance: number): boolean =>
    region.contains(state, 1 + distance / (NOTICEABLE * delta));
  const at = (share: number): Float64Array =>
    Float64Array.from(from, (value, j) => value + share * (to[j] - value));
  if (!isWithin(at(0.5), reach + metric.distance(at(0), at(1)))) return false;
  const [solver] = region.solvers;
  let [low, high] = [0, 1];
  for (let i = 0; i < SEARCH_STEPS; i++) {
    const third = (high - low) / 3;
    if (solver.miss(at(low + third)) < solver.miss(at(high - third))) high -= third;
    else low += third;
  }
  return isWithin(at(low), reach);
}

/** A via point falls between two rows, where the motion may be a·t²/8 from the straight step. */
function faultOfVia(
  { places }: GeometricProblem,
  { times, positions }: TimedRows,
  timing: Timing,
  slack: number,
): Fault | null {
  const acceleration = norm(Float64Array.from(timing.acceleration));
  let row = 0;
  for (const { region } of places?.via ?? []) {
    const [first, last] = [row, times.length - 1];
    for (; row <= last; row++) {
      const next = Math.min(row + 1, last);
      const span = times[next] - times[row];
      if (passes(region, positions[row], positions[next], (acceleration * span * span) / 8 + slack)) break;
    }
    if (row > last)
      return {
        waypoint: first,
        reason: `the motion does not pass ${region.solvers[0].place.label} after row ${first}`,
      };
  }
  return null;
}

/** Checks a timed motion, whoever made it. The fault's `waypoint` is one of its rows. */
export function verifyTrajectory(
  problem: GeometricProblem,
  rows: TimedRows,
  timing: Timing,
  fineness: Fineness,
  rounding?: Rounding,
): Fault | null {
  const { start, goal, places } = problem;
  const withoutVia = problem.leg(start, goal, places?.goals && new Places([], places.goals));
  const names = problem.variables.map(({ name }) => name);
  return (
    faultOfRows(withoutVia, Float64Array.from(rows.positions.flat()), fineness) ??
    faultOfRates(names, rows, timing, rounding) ??
    faultOfVia(problem, rows, timing, rounding?.position ?? 0)
  );
}
