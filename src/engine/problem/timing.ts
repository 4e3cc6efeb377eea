import { InputError } from '../input/error.ts';
import { KeyError } from '../input/json.ts';
import { listed, quoted, suggestion } from '../input/suggest.ts';
import type { Problem } from './problem.ts';
import type { TimingEntry } from './timing-field.ts';

const DEFAULT_PERIOD = 0.01;

/** One of each for every variable. */
export interface RateLimits {
  readonly velocity: readonly number[];
  readonly acceleration: readonly number[];
}

export interface Timing extends RateLimits {
  readonly period: number;
}

/** A motion sampled in time. Its columns are the problem's variables. Other tools often give no rates. */
export interface TimedRows {
  readonly times: number[];
  readonly positions: number[][];
  readonly velocities?: number[][];
  readonly accelerations?: number[][];
}

/** From rest to rest, with a row each period and one at the end. */
export interface TimedTrajectory extends Required<TimedRows> {
  readonly limits: RateLimits;
}

function limitsOf(
  problem: Problem,
  key: keyof RateLimits,
  given: TimingEntry['acceleration'] = {},
): number[] {
  const { variables, held = {} } = problem;
  const names = variables.map(({ name }) => name);
  const field = ['timing', key];
  if (typeof given === 'number') return names.map(() => given);
  if (Array.isArray(given)) {
    if (given.length === names.length) return given;
    throw new InputError(
      field,
      `needs one number or ${names.length} (${listed(names)}), got ${given.length}.`,
    );
  }
  // A robot's table of limits also lists the joints that are held.
  const stray = Object.keys(given).find((name) => !names.includes(name) && !Object.hasOwn(held, name));
  if (stray !== undefined)
    throw new KeyError(
      [...field, stray],
      `there is no variable ${quoted(stray)}. ${suggestion(stray, names)}`,
    );
  const limits = variables.map(({ name, min, max, rateLimit }) => {
    if (Object.hasOwn(given, name)) return given[name];
    // Any limit will do for what cannot move.
    return (key === 'velocity' ? rateLimit : undefined) ?? (min === max ? 1 : NaN);
  });
  const lacking = names.filter((_, i) => Number.isNaN(limits[i]));
  if (!lacking.length) return limits;
  throw new InputError(
    field,
    `has no limit for ${listed(lacking)}. Give one number for all, or one by name.`,
  );
}

/** The checked `timing` of a problem's file, if it has one. */
export function timingOf(problem: Problem): Timing | undefined {
  const given = problem.file.timing as TimingEntry | undefined;
  if (!given) return undefined;
  if (problem.family !== 'geometric')
    throw new InputError(
      ['timing'],
      'cannot be used with "dynamics", whose results have times of their own.',
    );
  return {
    velocity: limitsOf(problem, 'velocity', given.velocity),
    acceleration: limitsOf(problem, 'acceleration', given.acceleration),
    period: given.period ?? DEFAULT_PERIOD,
  };
}
