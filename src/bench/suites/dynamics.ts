import type { Job, Measurement, Suite } from '../suite.ts';
import { table } from '../table.ts';

/** Table I of Bordalba, Ros and Porta: their planning times in seconds, in C on eight threads. */
const CASES = [
  { problem: 'four-bar', torque: 16, published: 1.0 },
  { problem: 'four-bar', torque: 12, published: 1.6 },
  { problem: 'four-bar', torque: 8, published: 2.2 },
  { problem: 'four-bar', torque: 4, published: 7.4 },
  { problem: 'five-bar', torque: 0.2, published: 9.2 },
  { problem: 'delta-robot', torque: 11, published: 17.4 },
];

const HEADINGS = [
  'robot',
  'τ N·m',
  'steering',
  'β',
  'solved',
  'samples',
  'charts',
  'motion s',
  'gap',
  'mean s',
  'slowest s',
  'cold s',
  'paper s',
];

function rowOf({
  job,
  settings,
  records,
  solved,
  runs,
  coldMs,
}: Measurement<Job & (typeof CASES)[number]>): (string | number)[] {
  const all = records.map(({ stats }) => stats);
  const successes = records.filter(({ status }) => status === 'solved').map(({ stats }) => stats);
  const mean = (key: string, among = all): number =>
    among.reduce((sum, stats) => sum + stats[key], 0) / among.length;
  const largest = (key: string, among = all): number => Math.max(...among.map((stats) => stats[key]));
  return [
    ...[
      job.problem,
      String(settings.torque),
      String(settings.steering),
      String(settings.beta),
      `${solved}/${runs}`,
    ],
    ...[Math.round(mean('samples')), Math.round(mean('charts')), mean('duration', successes)],
    solved ? largest('gap', successes).toExponential(0) : NaN,
    ...[mean('planMs') / 1000, largest('planMs') / 1000, coldMs / 1000, job.published.toFixed(1)],
  ];
}

export default {
  summary: 'kino-atlas-rrt with both steerings, beside Table I of Bordalba, Ros and Porta',
  async run(bench) {
    const { problems, seeds = 10, timeLimit = 20, settings } = bench.given;
    const chosen = CASES.filter(({ problem }) => problems?.includes(problem) ?? true);
    const jobs = ['lqr', 'random'].flatMap((steering) =>
      chosen.map((each) => ({
        ...each,
        seeds,
        timeLimit,
        settings: { torque: each.torque, steering, optimise: 'none', ...settings },
      })),
    );
    return [
      `Means over ${seeds} seeds of at most ${timeLimit} s, on one core. Times include closing the gap and verifying; "gap" is the largest that remained.`,
      table(HEADINGS, (await bench.measure(jobs)).map(rowOf)),
      "The paper's times come from another machine (C, eight threads of a 2.93 GHz i7), use random steering and leave a gap of β. " +
        "Only the five-bar's masses are known to be the paper's, and its Delta had a limit of 1 N·m.",
    ].join('\n\n');
  },
} satisfies Suite;
