// `scale`: one metric for variables of different units.
import { Metric, TURN } from '../math/metric.ts';
import type { Variable } from './problem.ts';

export function hasScales(variables: readonly Variable[]): boolean {
  return variables.some(({ scale = 1 }) => scale !== 1);
}

/** A full turn in the variable's coordinates. */
export function turnOf({ unit = 1 }: Variable): number {
  return TURN / unit;
}

/** What every distance between states of these variables is measured by. */
export function metricOf(variables: readonly Variable[]): Metric {
  return new Metric(
    variables.map((variable) => variable.angle && turnOf(variable)),
    variables.map(({ scale = 1 }) => 1 / scale),
  );
}

/** States, end to end, with each coordinate divided by its scale. */
export function toScaled(variables: readonly Variable[], states: ArrayLike<number>): Float64Array {
  return Float64Array.from(states, (value, at) => value / (variables[at % variables.length].scale ?? 1));
}

/** Scaled states, end to end, in the file's units. A state on a bound stays on it, whatever the rounding. */
export function fromScaled(variables: readonly Variable[], states: Float64Array): Float64Array {
  return states.map((value, at) => {
    const { scale = 1, min, max } = variables[at % variables.length];
    return value === min / scale ? min : value === max / scale ? max : value * scale;
  });
}
