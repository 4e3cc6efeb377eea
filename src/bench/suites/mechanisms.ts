import type { Suite } from '../suite.ts';
import { percent, table } from '../table.ts';

const PROBLEMS = ['cyclooctane', 'wam-maze', 'pr2-box', 'hand-needle', 'cup-shelves'];
const PASSES = [
  { shorten: false, smooth: false },
  { shorten: true, smooth: false },
  { shorten: true, smooth: true },
];
const HEADINGS = [
  ...['problem', 'planner', 'solved', 'set-up ms', 'cold ms', 'median ms', '95% ms', 'length'],
  ...['shortened ms', 'length', 'smooth ms', 'length'],
];

export default {
  summary: 'The first, the shortened and the smoothed path for each mechanism of the gallery',
  async run(bench) {
    const { problems = PROBLEMS, planners = ['auto'], seeds = 20, timeLimit = 5, settings } = bench.given;
    const entries = problems.flatMap((problem) => planners.map((planner) => ({ problem, planner })));
    const measured = await bench.measure(
      entries.flatMap((entry) =>
        PASSES.map((pass) => ({ ...entry, seeds, timeLimit, settings: { ...pass, ...settings } })),
      ),
    );
    const rows = entries.map(({ problem, planner }, i) => {
      const [first, ...later] = measured.slice(i * PASSES.length, (i + 1) * PASSES.length);
      const { successRate, setupMs, coldMs, time, length } = first;
      return [
        ...[problem, planner, percent(successRate), setupMs, coldMs, time.median, time.p95, length.median],
        ...later.flatMap((pass) => [pass.time.median, pass.length.median]),
      ];
    });
    const note = 'The last four columns are medians, and include the search.';
    return `${seeds} seeds of at most ${timeLimit} s. ${note}\n\n${table(HEADINGS, rows)}`;
  },
} satisfies Suite;
