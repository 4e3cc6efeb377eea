import { leastBy } from '../../math/arrays.ts';
import type { Metric } from '../../math/metric.ts';
import { addScaled } from '../../math/vectors.ts';
import type { Preference } from './ranked-goals.ts';

/** Looking ahead weighs this many states of each later place. */
const MOST_WEIGHED = 24;

interface Onward {
  readonly state: Float64Array;
  /** The straight way from there through the remaining places. */
  readonly rest: number;
}

export function nearestTo(metric: Metric, from: Float64Array): Preference {
  return { cost: (state) => metric.distance(from, state), aim: () => from };
}

/** Prefers the state with the shortest straight way from `from` and on through one state of each later place. */
export function onTheWay(
  metric: Metric,
  from: Float64Array,
  later: readonly (readonly Float64Array[])[],
): Preference {
  if (!later.length) return nearestTo(metric, from);
  const wayOn = (state: Float64Array, next: Onward): number => metric.distance(state, next.state) + next.rest;
  const restFrom = (state: Float64Array, onward: readonly Onward[]): number =>
    onward.length ? Math.min(...onward.map((next) => wayOn(state, next))) : 0;
  const onward = later.reduceRight<Onward[]>(
    (after, states) =>
      states.slice(0, MOST_WEIGHED).map((state) => ({ state, rest: restFrom(state, after) })),
    [],
  );
  return {
    cost: (state) => metric.distance(from, state) + restFrom(state, onward),
    // Weiszfeld's step: the point that divides the straight way as the state divides the detour.
    aim(state) {
      const next = leastBy(onward, (each) => wayOn(state, each)).state;
      const [before, after] = [metric.distance(from, state), metric.distance(state, next)];
      const [point, chord] = [from.slice(), from.slice()];
      metric.difference(from, next, chord);
      addScaled(point, before / (before + after) || 0, chord);
      return point;
    },
  };
}
