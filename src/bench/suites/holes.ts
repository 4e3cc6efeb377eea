import type { RunRecord } from '../../engine/export/summary.ts';
import type { Suite } from '../suite.ts';
import { figure, percent, table } from '../table.ts';

/** The thesis spends its remedies on larger charts. */
const LARGE = { radius: 40, epsilon: 15, alpha: 1 };

const VARIANTS = [
  { k: 1, cycleDetection: false },
  { k: 1, cycleDetection: true },
  { k: 1.1, cycleDetection: false },
  { k: 1.1, cycleDetection: true },
  { k: 1, cycleDetection: false, ...LARGE },
  { k: 1.1, cycleDetection: true, ...LARGE },
];

function meanAndDeviation(records: readonly RunRecord[], count: string): string {
  const values = records.map(({ stats }) => stats[count]);
  const mean = values.reduce((a, b) => a + b) / values.length;
  const variance = values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1);
  return `${figure(mean)} ± ${figure(Math.sqrt(variance))}`;
}

export default {
  summary: "The border factor and cycle detection on the torus, as in §5.1 of Zahradník's thesis",
  async run(bench) {
    const { problems = ['torus-passage'], seeds = 50, settings } = bench.given;
    const jobs = VARIANTS.map((variant) => ({
      problem: problems[0],
      planner: 'atlas-rrt',
      seeds,
      settings: { ...settings, ...variant },
    }));
    const rows = (await bench.measure(jobs)).map(({ job, settings: used, successRate, records }) => [
      ['radius', 'epsilon', 'alpha']
        .map((key) => String(Number(Number(used[key]).toPrecision(2))))
        .join(', '),
      String(job.settings.k),
      job.settings.cycleDetection ? 'on' : 'off',
      percent(successRate),
      ...['charts', 'planMs', 'holes'].map((count) => meanAndDeviation(records, count)),
      percent(records.filter(({ stats }) => stats.holes > 0).length / seeds),
    ]);
    const headings = [
      'R, ε, α',
      'k',
      'cycle detection',
      'solved',
      'charts',
      'ms',
      'holes',
      'runs with a hole',
    ];
    return `Mean ± standard deviation over ${seeds} seeds.\n\n${table(headings, rows)}`;
  },
} satisfies Suite;
