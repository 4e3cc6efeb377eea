import type { Suite } from '../suite.ts';
import { percent, table } from '../table.ts';

const PROBLEMS = ['shelf-reach', 'full-glass', 'pipe-seam', 'two-arm-tray'];
const HEADINGS = [
  'problem',
  'solved',
  'set-up ms',
  'cold ms',
  'median ms',
  '95% ms',
  'length',
  'seeds drawn',
];

export default {
  summary: 'Poses as goals, tolerances and via points, on the robot tasks of the gallery',
  async run(bench) {
    const { problems = PROBLEMS, planners = ['auto'], seeds = 20, timeLimit = 5, settings } = bench.given;
    const jobs = problems.flatMap((problem) =>
      planners.map((planner) => ({ problem, planner, seeds, timeLimit, settings, keepResults: true })),
    );
    const rows = (await bench.measure(jobs)).map(
      ({ job, successRate, setupMs, coldMs, time, length, results }) => [
        planners.length > 1 ? `${job.problem}, ${job.planner}` : job.problem,
        percent(successRate),
        setupMs,
        coldMs,
        time.median,
        time.p95,
        length.median,
        results.reduce((total, { stats }) => total + (stats.goalDraws ?? 0), 0) / results.length,
      ],
    );
    return `${seeds} seeds of at most ${timeLimit} s.\n\n${table(HEADINGS, rows)}`;
  },
} satisfies Suite;
