import type { Suite } from '../suite.ts';
import { percent, table } from '../table.ts';

const PROBLEMS = ['cyclooctane', 'wam-maze', 'pr2-box', 'hand-needle', 'cup-shelves'];
const HEADINGS = ['problem', 'planner', 'solved', 'set-up ms', 'cold ms', 'median ms', '95% ms', 'length'];

export default {
  summary: 'The first path for each mechanism of the gallery',
  async run(bench) {
    const { problems = PROBLEMS, planners = ['auto'], seeds = 20, timeLimit = 5, settings } = bench.given;
    const jobs = problems.flatMap((problem) =>
      planners.map((planner) => ({
        problem,
        planner,
        seeds,
        timeLimit,
        settings: { shorten: false, smooth: false, ...settings },
      })),
    );
    const rows = (await bench.measure(jobs)).map(({ job, successRate, setupMs, coldMs, time, length }) => [
      job.problem,
      job.planner,
      percent(successRate),
      setupMs,
      coldMs,
      time.median,
      time.p95,
      length.median,
    ]);
    return `${seeds} seeds of at most ${timeLimit} s.\n\n${table(HEADINGS, rows)}`;
  },
} satisfies Suite;
