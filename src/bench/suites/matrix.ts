import { choosePlanner, PLANNERS, plannersFor } from '../../engine/planners/registry.ts';
import type { Problem } from '../../engine/problem/problem.ts';
import { openProblem } from '../problems.ts';
import type { Job, Suite } from '../suite.ts';
import { percent, table } from '../table.ts';

const PROBLEMS = ['torus-passage', 'mobius', 'sphere-bands', 'planar-arm', 'mesh-150'];

/** Those of the named planners that suit the problem, or else all that stop at their first path. */
function plannersOn(problem: Problem, named: readonly string[] | undefined): string[] {
  const suited = plannersFor(problem);
  if (!named) return suited.filter((planner) => !planner.anytimeIterations).map(({ name }) => name);
  const isForOthers = (name: string): boolean =>
    PLANNERS.some((planner) => planner.name === name && !suited.includes(planner));
  return named.filter((name) => !isForOthers(name)).map((name) => choosePlanner(problem, name).name);
}

export default {
  summary: 'Planners × problems × seeds: success, times and memory',
  async run(bench) {
    const { problems = PROBLEMS, planners, seeds = 20, timeLimit = 1, iterations, settings } = bench.given;
    const jobs: (Job & { problem: string })[] = [];
    for (const problem of problems) {
      for (const planner of plannersOn(await openProblem(problem), planners)) {
        jobs.push({ problem, planner, seeds, timeLimit, iterations, settings });
      }
    }
    const rows = (await bench.measure(jobs)).map((each) => [
      ...[each.job.problem, each.planner, percent(each.successRate), each.setupMs, each.coldMs],
      ...[each.time.median, each.time.p95, each.length.median, each.peakBytes / 2 ** 20],
    ]);
    const headings = [
      'problem',
      'planner',
      'solved',
      'set-up ms',
      'cold ms',
      'median ms',
      '95% ms',
      'length',
      'peak MB',
    ];
    return `${seeds} seeds of at most ${timeLimit} s. A failed run counts as endless.\n\n${table(headings, rows)}`;
  },
} satisfies Suite;
