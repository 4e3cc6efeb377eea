import { readProblemInput } from '../../cli/files.ts';
import type { Settings } from '../../engine/problem/problem.ts';
import { loadProblem, readProblemFile } from '../../engine/run/load.ts';
import { Run } from '../../engine/run/run.ts';
import { openProblem } from '../problems.ts';
import type { Bench, Measurement, Suite } from '../suite.ts';
import { table } from '../table.ts';

const PLANNER = 'atlas-birrt-star';

/** Tables 1 and 2 of Jaillet and Porta: γ*, the relative error, and megabytes for each of three planners. */
const PAPER = [
  { id: 'torus-corridor', gamma: 10, error: 0.01, megabytes: [0.03, 0.45, 4.51] },
  { id: 'cyclooctane', gamma: 12, error: 0.007, megabytes: [0.09, 1.18, 2.7] },
  { id: 'wam-maze', gamma: 2.5, error: 0.05, megabytes: [0.004, 0.25, 0.48] },
  { id: 'pr2-box', gamma: 4, error: 0.14, megabytes: [0.007, 19.14, 21.98] },
  { id: 'hand-needle', gamma: 2.5, error: 0.07, megabytes: [0.24, 4.25, 5.41] },
];

/** The values of the paper's §5, where Rs = 1 and charts have no border factor. */
const AS_PUBLISHED = {
  paper: true,
  delta: 0.05,
  radius: 0.4,
  sampling: 2.5,
  epsilon: 0.1,
  alpha: 0.45,
  k: 1,
};

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

async function withoutObstacles(id: string): Promise<object> {
  const file = readProblemFile(await readProblemInput(id));
  return { ...file, obstacles: [], ...(file.kind === 'mechanism' && { collision: { only: [] } }) };
}

/** The mean of the paths that were found, over the shortest of all. */
function errorCells(measured: readonly Measurement[]): { cells: string[]; shortest: number } {
  const lengths = measured.map(({ records }) => records.flatMap(({ length }) => length ?? []));
  const shortest = Math.min(...lengths.flat());
  const cells = lengths.map((found, i) => {
    const { seeds } = measured[i].job;
    const error = found.length ? (mean(found) / shortest - 1).toFixed(3) : 'no path';
    return found.length % seeds ? `${error} (${found.length} of ${seeds})` : error;
  });
  return { cells, shortest };
}

async function errors(bench: Bench): Promise<string> {
  const { seeds = 5 } = bench.given;
  const rows: (string | number)[][] = [];
  for (const { id, gamma, error } of PAPER) {
    const problem = await withoutObstacles(id);
    const choices: Settings[] = [
      { ...AS_PUBLISHED, gamma },
      AS_PUBLISHED,
      { refine: false },
      {},
      { smooth: true },
    ];
    const jobs = choices.map((settings) => ({
      problem,
      planner: PLANNER,
      seeds,
      iterations: 1000,
      settings,
    }));
    const { cells, shortest } = errorCells(await bench.measure(jobs));
    const { dimension, variables } = loadProblem(problem);
    rows.push([
      id,
      dimension,
      variables.length,
      String(gamma),
      String(error),
      ...cells.slice(0, -1),
      shortest,
    ]);
  }
  const published = ['problem', 'k', 'n', "paper's γ*", "paper's error"];
  const headings = [
    ...published,
    'paper, that γ*',
    'paper, γ* estimated',
    'unrefined',
    'default',
    'shortest',
  ];
  const caption = `Table 1: mean error against the shortest smoothed path, 1000 iterations, no obstacles, ${seeds} seeds.`;
  return `${caption}\n\n${table(headings, rows)}`;
}

async function errorsAmongObstacles(bench: Bench): Promise<string> {
  const { seeds = 5 } = bench.given;
  const rows: (string | number)[][] = [];
  for (const { id, gamma } of PAPER) {
    const common = { problem: id, planner: PLANNER, seeds, iterations: 3000 };
    const choices: Settings[] = [{ ...AS_PUBLISHED, gamma }, { refine: false }, {}];
    const longer = { ...common, seed: seeds + 1, iterations: 6000, settings: { smooth: true } };
    const { cells, shortest } = errorCells(
      await bench.measure([...choices.map((settings) => ({ ...common, settings })), longer]),
    );
    rows.push([id, ...cells.slice(0, -1), shortest]);
  }
  const caption = `Mean error among the obstacles after 3000 iterations, ${seeds} seeds, against the shortest of all runs and of longer, smoothed ones.`;
  return `${caption}\n\n${table(['problem', 'paper', 'unrefined', 'default', 'shortest'], rows)}`;
}

async function memory(bench: Bench): Promise<string> {
  const { iterations = 10_000, timeLimit = 30 } = bench.given;
  const planners = ['atlas-rrt', 'atlas-rrt-star', PLANNER];
  const rows: string[][] = [];
  for (const { id, megabytes } of PAPER) {
    const measured = await bench.measure(
      planners.map((planner) => ({ problem: id, planner, seeds: 1, iterations, timeLimit })),
    );
    const cells = measured.map(({ peakBytes, solved }, i) => {
      return `${(peakBytes / 2 ** 20).toFixed(2)} (${megabytes[i]})${solved ? '' : ', no path'}`;
    });
    rows.push([id, ...cells]);
  }
  const caption = `Table 2: megabytes of buffers after up to ${iterations} iterations, the paper's in brackets.`;
  return `${caption}\n\n${table(['problem', ...planners], rows)}`;
}

/** Each run is stopped at its first path. */
async function successes(bench: Bench): Promise<string> {
  const { seeds = 25 } = bench.given;
  const rows: (string | number)[][] = [];
  for (const { id } of PAPER) {
    const problem = await openProblem(id);
    const runs = Array.from({ length: seeds }, (_, i) => {
      const run = new Run(problem, { planner: PLANNER, seed: i + 1, iterations: 10_000 });
      while (!run.status && !run.best) run.advance(Infinity, 1);
      run.cancel();
      return run.result();
    });
    const solved = runs.filter(({ status }) => status === 'solved').length;
    const stats = runs.map((run) => run.stats);
    rows.push([
      id,
      `${solved} of ${seeds}`,
      mean(stats.map((run) => run.iterations)),
      mean(stats.map((run) => run.planMs)),
    ]);
  }
  const caption = `The first path of ${PLANNER} among the obstacles, within 10000 iterations.`;
  return `${caption}\n\n${table(['problem', 'solved', 'mean iterations', 'mean ms'], rows)}`;
}

export default {
  summary:
    'Tables 1 and 2 of Jaillet and Porta: the error and memory of AtlasBiRRT* on their five benchmarks',
  run: async (bench) =>
    [
      await errors(bench),
      await errorsAmongObstacles(bench),
      await memory(bench),
      await successes(bench),
    ].join('\n\n'),
} satisfies Suite;
