import { InputError } from '../input/error.ts';
import { LIMITS } from '../input/limits.ts';
import { rounded } from '../manifold/ends.ts';
import { log } from '../math/elementary.ts';
import type { SettingValue, Variable } from '../problem/problem.ts';
import { metricOf } from '../problem/units.ts';

const UNIT_DELTA = 0.05;
/** Sizes that count as unit scale. */
const UNIT_SIZES = [0.5, 20];
/** In radians: the most that a step turns an angle whose scale is large. */
const LONGEST_TURN = 0.5;
const STEPS_PER_SIZE = 40;
const MOST_NATURAL_STEPS = 2000;
/** Below this share of a coordinate, the promised residual is lost in rounding. */
const FINEST_RELATIVE_STEP = 1e-11;
/** In units of δ: waypoints any further off would not follow the manifold from step to step. */
const LOOSEST_TOLERANCE = 0.5;
/** As a share of a coordinate. */
const FINEST_RELATIVE_TOLERANCE = 1e-15;

export function magnitudeOf(...states: ArrayLike<number>[]): number {
  return states
    .flatMap((state) => Array.from(state))
    .reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
}

export function separation(
  variables: readonly Variable[],
  start: ArrayLike<number>,
  goal: ArrayLike<number>,
): number {
  return metricOf(variables).distance(Float64Array.from(start), Float64Array.from(goal));
}

/** About the radius of the region that matters: that of the bounds, unless they are far wider than the query. */
export function problemSize(
  variables: readonly Variable[],
  start: ArrayLike<number>,
  goal: ArrayLike<number>,
): number {
  const halves = variables
    .map(({ min, max, scale = 1 }) => (max - min) / 2 / scale)
    .filter((half) => half > 0);
  const typical = halves.sort((a, b) => a - b)[halves.length >> 1] ?? 1;
  const distance = separation(variables, start, goal);
  return distance > 0 && typical > 20 * distance ? 5 * distance : typical;
}

/** 0.05 at unit scale and wherever there are angles; otherwise a round number in proportion to the size. */
export function naturalDelta(variables: readonly Variable[], size: number): number {
  const longest = variables.reduce(
    (most, { angle, scale = 1 }) => (angle ? Math.min(most, UNIT_DELTA, LONGEST_TURN / scale) : most),
    Infinity,
  );
  if (size >= UNIT_SIZES[0] && size <= UNIT_SIZES[1]) return Math.min(UNIT_DELTA, longest);
  const wanted = (size / STEPS_PER_SIZE) * (1 + 1e-9);
  const exponent = Math.floor(log(wanted) * Math.LOG10E);
  const delta =
    [5, 2, 1].map((digit) => Number(`${digit}e${exponent}`)).find((round) => round <= wanted) ?? wanted;
  return Math.min(delta, longest);
}

/** A natural step is far too short for the query only if the variables differ widely in scale. */
export function unevenScaleNotes(distance: number, delta: number): string[] {
  if (distance < MOST_NATURAL_STEPS * delta) return [];
  return [
    `The variables differ widely in scale, so even a straight path takes ${rounded(distance / delta)} steps of ${delta}. ` +
      'Give each wide variable a "scale", such as 300 for millimetres beside radians, or set a larger planner.delta.',
  ];
}

/** Refuses a step that double precision or memory could not honour. */
export function checkedDelta(given: SettingValue, magnitude: number, distance: number, size: number): number {
  const delta = typeof given === 'boolean' ? NaN : Number(given);
  const refuse = (reason: string): never => {
    throw new InputError(['planner', 'delta'], reason);
  };
  if (!(delta > 0 && delta < 1e100))
    refuse(`must be a number above 0 and below 1e100, got ${JSON.stringify(given)}`);
  if (delta < FINEST_RELATIVE_STEP * magnitude) {
    refuse(
      `${delta} is too small for coordinates as large as ${rounded(magnitude)}. Raise it, or move the origin closer.`,
    );
  }
  if ((distance / delta) * size > LIMITS.pathNumbers) {
    refuse(
      `${delta} is too small: even a straight path would have ${rounded(distance / delta)} waypoints. Set a larger one, or give the wide variables a "scale".`,
    );
  }
  return delta;
}

/** Refuses a tolerance that double precision could not honour, or that would make the steps meaningless. */
export function checkedTolerance(
  given: SettingValue | undefined,
  delta: number,
  magnitude: number,
): number | undefined {
  if (given === undefined) return undefined;
  const tolerance = typeof given === 'boolean' ? NaN : Number(given);
  const refuse = (reason: string): never => {
    throw new InputError(['planner', 'tolerance'], reason);
  };
  if (!(tolerance > 0)) refuse(`must be a number above 0, got ${JSON.stringify(given)}`);
  if (tolerance > LOOSEST_TOLERANCE * delta)
    refuse(
      `${tolerance} is over half a step of ${delta}. Raise delta, or write the constraint as an inequality.`,
    );
  if (tolerance < FINEST_RELATIVE_TOLERANCE * magnitude)
    refuse(
      `${tolerance} is lost in the rounding of coordinates as large as ${rounded(magnitude)}. Raise it.`,
    );
  return tolerance;
}
