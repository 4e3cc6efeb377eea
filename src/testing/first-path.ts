import { PLANNERS } from '../engine/planners/registry.ts';
import type { Problem } from '../engine/problem/problem.ts';
import { Run } from '../engine/run/run.ts';

export const GEOMETRIC = PLANNERS.filter(({ family }) => family === 'geometric');

/** The first path that a planner finds within so many iterations. */
export function firstPath(
  problem: Problem,
  planner: string,
  iterations: number,
  seed = 1,
): number[][] | undefined {
  const run = new Run(problem, { planner, seed, iterations });
  while (!run.status && !run.best) run.advance(Infinity, 1);
  run.cancel();
  return run.result().path;
}
