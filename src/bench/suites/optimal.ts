import {
  progressOf,
  quantile,
  recordOf,
  type CostSample,
  type RunRecord,
} from '../../engine/export/summary.ts';
import type { Problem } from '../../engine/problem/problem.ts';
import { loadProblem } from '../../engine/run/load.ts';
import { Run, type RunOptions } from '../../engine/run/run.ts';
import { GEODESICS } from '../../testing/geodesics.ts';
import { openProblem, titleOf } from '../problems.ts';
import type { Bench, Job, ProblemName, Suite } from '../suite.ts';
import { figure, table } from '../table.ts';

type SetUp = Pick<Job, 'planner' | 'settings'> & { readonly title: string };

const DEFAULT = { title: 'BiRRT*', planner: 'atlas-birrt-star', settings: {} };
const UNREFINED = { title: 'BiRRT* unrefined', planner: 'atlas-birrt-star', settings: { refine: false } };
const BASELINE = { title: 'RRT*', planner: 'atlas-rrt-star', settings: {} };
const SET_UPS: readonly SetUp[] = [DEFAULT, UNREFINED, BASELINE];

const RACED = ['sphere with a cap', 'cylinder, the long way'];
const MARGINS = [0.05, 0.01];
const RACE_SEEDS = 21;
/** Fewer, since each of OMPL's runs takes the whole time limit. */
const OMPL_SEEDS = 7;
const LONG_RUN = 10_000;

function smoothed({ title, planner, settings }: SetUp): SetUp {
  return { title: `${title}, smoothed`, planner, settings: { ...settings, smooth: true } };
}

/** Runs each seed in this thread, until its limits or until its path costs no more than `enough`. */
function runSeeds(problem: Problem, options: RunOptions, seeds: number, enough = 0): RunRecord[] {
  return Array.from({ length: seeds }, (_, i) => {
    const run = new Run(problem, { ...options, seed: i + 1 });
    const progress: CostSample[] = [];
    while (!run.status) {
      run.advance(Infinity, 1);
      if (!run.best || run.best.cost === progress.at(-1)?.[1]) continue;
      progress.push([run.stats().planMs, run.best.cost]);
      if (run.best.cost <= enough) run.cancel();
    }
    return recordOf(run.result(), progress);
  });
}

/** The mean over the runs that found a path, and how many did if not all. */
function meanExcess(records: readonly RunRecord[], cheapest: number): string {
  const costs = records.flatMap(({ cost }) => cost ?? []);
  if (!costs.length) return 'no path';
  const excess = costs.reduce((total, cost) => total + cost) / costs.length / cheapest - 1;
  const solved = costs.length < records.length ? ` (${costs.length} of ${records.length})` : '';
  return `${(100 * excess).toFixed(2)}%${solved}`;
}

function medianMsTo(records: readonly RunRecord[], wanted: number): number {
  const times = records.map((run) => progressOf(run).find(([, cost]) => cost <= wanted)?.[0] ?? Infinity);
  return quantile(times, 0.5);
}

function excess({ given: { seeds = 5, iterations = 1000 } }: Bench): string {
  const setUps = SET_UPS.flatMap((setUp) => [setUp, smoothed(setUp)]);
  const rows = GEODESICS.map(({ file, cheapest }) => {
    const problem = loadProblem(file);
    return [
      file.name,
      ...setUps.map((setUp) => meanExcess(runSeeds(problem, { ...setUp, iterations }, seeds), cheapest)),
    ];
  });
  const caption = `Mean excess over the closed form after ${iterations} iterations, ${seeds} seeds.`;
  return `${caption}\n\n${table(['problem', ...setUps.map(({ title }) => title)], rows)}`;
}

/** Where no closed form is known, the cost after a long run stands in for it. */
async function raceRows(bench: Bench, name: ProblemName, known?: number): Promise<(string | number)[][]> {
  const { seeds = RACE_SEEDS, timeLimit = 1 } = bench.given;
  const problem = await openProblem(name);
  // The long run also warms the code up.
  const [{ cost = NaN }] = runSeeds(problem, { ...DEFAULT, iterations: LONG_RUN }, 1);
  const cheapest = known ?? cost;
  const enough = cheapest * (1 + Math.min(...MARGINS));
  const entrants = SET_UPS.map((setUp) =>
    runSeeds(problem, { ...setUp, timeLimit, iterations: Infinity }, seeds, enough),
  );
  for (const planner of ['RRTstar', 'BITstar']) {
    const job = { problem: name, space: 'projected', planner, timeLimit } as const;
    entrants.push((await bench.measureOmpl({ ...job, seeds: Math.min(seeds, OMPL_SEEDS) })) ?? []);
  }
  return MARGINS.map((margin) => {
    const times = entrants.map((records) => medianMsTo(records, cheapest * (1 + margin)));
    const theirs = Math.min(...times.slice(SET_UPS.length));
    const ratio = Math.min(theirs, 1000 * timeLimit) / times[0];
    const speedUp = Number.isNaN(ratio)
      ? 'no OMPL'
      : `${theirs === Infinity ? 'over ' : ''}${figure(ratio)}×`;
    return [titleOf(name), `${100 * margin}%`, ...times, speedUp];
  });
}

async function race(bench: Bench): Promise<string> {
  const rows = await raceRows(bench, 'torus-corridor');
  for (const { file, cheapest } of GEODESICS) {
    if (RACED.includes(file.name)) rows.push(...(await raceRows(bench, file, cheapest)));
  }
  const headings = [
    'problem',
    'within',
    ...SET_UPS.map(({ title }) => title),
    'OMPL RRT*',
    'OMPL BIT*',
    'speed-up',
  ];
  const caption =
    'Median milliseconds to come within a margin of the cheapest path. A dash: most runs did not within their ' +
    `time limit. The speed-up is that of BiRRT* over the faster of OMPL's two.`;
  return `${caption}\n\n${table(headings, rows)}`;
}

async function longRuns(bench: Bench): Promise<string> {
  const run = { problem: 'torus-corridor', planner: DEFAULT.planner, seeds: 3, iterations: LONG_RUN };
  const measured = await bench.measure([0, 2, 6].map((gamma) => ({ ...run, settings: { gamma } })));
  const rows = measured.map(({ job, records, time, length, peakBytes }) => [
    job.settings.gamma || `estimated: ${figure(records[0].stats.gamma)}`,
    length.median.toFixed(4),
    time.median,
    peakBytes / 2 ** 20,
  ]);
  return `${LONG_RUN} iterations on torus-corridor.\n\n${table(['γ*', 'length', 'median ms', 'MB'], rows)}`;
}

export default {
  summary: "How close the optimal planners come to known lengths, and how soon beside OMPL's RRT* and BIT*",
  run: async (bench) => [excess(bench), await race(bench), await longRuns(bench)].join('\n\n'),
} satisfies Suite;
