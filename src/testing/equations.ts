import type { GeometricProblem } from '../engine/geometric/problem.ts';
import { loadProblem } from '../engine/run/load.ts';

export interface Sketch {
  /** Defaults to as many of x, y, z, w as the start has values, each within ±`bound`. */
  readonly variables?: readonly object[];
  readonly bound?: number;
  readonly constraints?: readonly string[];
  /** A text is a condition, and an object is a box. */
  readonly obstacles?: readonly (string | object)[];
  readonly start: readonly number[];
  readonly goal: readonly number[];
  /** Null leaves it to be derived. */
  readonly delta?: number | null;
}

/** Loads an `equations` problem from the few fields that a test cares about. */
export function sketch({
  bound = 3,
  constraints = [],
  obstacles = [],
  delta = 0.05,
  ...rest
}: Sketch): GeometricProblem {
  return loadProblem({
    version: 1,
    variables: rest.start.map((_, i) => ({ name: 'xyzw'[i], min: -bound, max: bound })),
    constraints,
    obstacles: obstacles.map((each) => (typeof each === 'string' ? { where: each } : { box: each })),
    planner: delta === null ? {} : { delta },
    ...rest,
  }) as GeometricProblem;
}
