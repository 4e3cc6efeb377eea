import { summarise } from '../../engine/export/summary.ts';
import type { OmplJob, Suite } from '../suite.ts';
import { figure, percent, table } from '../table.ts';

type SetUp = Pick<OmplJob, 'space' | 'planner' | 'range'> & { readonly isSlow?: true };

/** For each problem, the fastest of OMPL 1.5's three spaces with each of six planners and two ranges. */
const BEST = new Map<string, SetUp>([
  ['torus-passage', { space: 'bundle', planner: 'BKPIECE1' }],
  ['mobius', { space: 'bundle', planner: 'BKPIECE1' }],
  ['sphere-bands', { space: 'projected', planner: 'BiEST', range: 10 }],
  ['planar-arm', { space: 'projected', planner: 'BKPIECE1' }],
  ['mesh-150', { space: 'bundle', planner: 'RRTConnect' }],
  ['arm-3d', { space: 'projected', planner: 'RRTConnectIntermediate', isSlow: true }],
  ['chain-6', { space: 'projected', planner: 'RRTConnectIntermediate', isSlow: true }],
]);
const USUAL: SetUp = { space: 'projected', planner: 'RRTConnect' };
const SEEDS_WHERE_SLOW = 7;

export default {
  summary: "The auto planner against OMPL's best set-up for each problem, compiled from the C++ export",
  async run(bench) {
    const {
      problems = [...BEST.keys()],
      planners = ['auto'],
      seeds = 41,
      timeLimit = 5,
      settings,
    } = bench.given;
    const jobs = problems.map((problem) => ({ problem, planner: planners[0], seeds, timeLimit, settings }));
    const rows: (string | number)[][] = [];
    let logSum = 0;
    for (const { job, successRate, setupMs, coldMs, time } of await bench.measure(jobs)) {
      const { isSlow, ...setUp } = BEST.get(job.problem) ?? USUAL;
      const runs = isSlow ? Math.min(seeds, SEEDS_WHERE_SLOW) : seeds;
      const records = await bench.measureOmpl({ ...setUp, problem: job.problem, seeds: runs, timeLimit });
      if (!records) return 'OMPL is not installed. On Debian: apt-get install g++ libompl-dev libeigen3-dev';
      const theirs = summarise(records);
      const ratio = Math.min(theirs.time.median, 1000 * timeLimit) / time.median;
      logSum += Math.log(ratio);
      rows.push([
        ...[
          job.problem,
          percent(successRate),
          setupMs,
          coldMs,
          time.median,
          time.p95,
          `${setUp.space} ${setUp.planner}`,
        ],
        ...[`${theirs.solved} of ${runs}`, theirs.time.median],
        `${theirs.time.median === Infinity ? 'over ' : ''}${figure(ratio)}×`,
      ]);
    }
    const headings = [
      'problem',
      'solved',
      'set-up ms',
      'cold ms',
      'median ms',
      '95% ms',
      'OMPL set-up',
      'solved',
      'median ms',
      'speed-up',
    ];
    const mean = `Geometric mean: ${figure(Math.exp(logSum / rows.length))}×, with OMPL's median counted as at most ${timeLimit} s.`;
    return `${planners[0]}, ${seeds} seeds, verification included.\n\n${table(headings, rows)}\n\n${mean}`;
  },
} satisfies Suite;
