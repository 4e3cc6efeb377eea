import type { Problem } from '../problem/problem.ts';
import type { Result } from '../run/result.ts';
import { Run, type RunOptions } from '../run/run.ts';
import { recordOf, type CostSample, type RunRecord } from './summary.ts';

/** Runs a planner to its end, unwatched, noting when its path improves. */
export function measureRun(problem: Problem, options: RunOptions): [RunRecord, Result] {
  const run = new Run(problem, options);
  const progress: CostSample[] = [];
  const improves = run.definition.anytimeIterations !== undefined;
  while (!run.status) {
    run.advance(Infinity, improves ? 1 : Infinity);
    if (improves && run.best && run.best.cost !== progress.at(-1)?.[1]) {
      progress.push([run.stats().planMs, run.best.cost]);
    }
  }
  const result = run.result();
  return [recordOf(result, progress), result];
}
