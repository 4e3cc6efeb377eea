import { quantile } from '../../engine/export/summary.ts';
import { sampleCount } from '../../engine/kinds/rigid-body/connectivity.ts';
import type { RigidProblem } from '../../engine/kinds/rigid-body/problem.ts';
import { readSets } from '../../engine/kinds/rigid-body/read-sets.ts';
import { rigidSchema } from '../../engine/kinds/rigid-body/schema.ts';
import { solve } from '../../engine/kinds/rigid-body/solver/solve.ts';
import { SAMPLERS } from '../../engine/math/sequences.ts';
import { Run } from '../../engine/run/run.ts';
import { openProblem } from '../problems.ts';
import type { Bench, Suite } from '../suite.ts';
import { percent, table } from '../table.ts';

const DENSITIES = [5, 7, 9, 11, 13];
const QUERIES = 10;
const SOLVES = 200;

const median = (values: number[]): number =>
  quantile(
    values.toSorted((a, b) => a - b),
    0.5,
  );

const open = async (id: string): Promise<RigidProblem> => (await openProblem(id)) as RigidProblem;

/** The paper's Fig. 7. */
async function successAgainstDensity(bench: Bench, seeds: number): Promise<string> {
  const { connectivity } = await open('s-hole');
  const jobs = DENSITIES.flatMap((density) =>
    SAMPLERS.map((sampler) => ({
      problem: 's-hole',
      seeds,
      settings: { ...bench.given.settings, density, sampler },
    })),
  );
  const rates = (await bench.measure(jobs)).map(({ successRate }) => percent(successRate));
  const rows = DENSITIES.map((density, i) => [
    density,
    sampleCount(connectivity, density),
    ...rates.slice(i * SAMPLERS.length, (i + 1) * SAMPLERS.length),
  ]);
  return `Success of constrained-prm on s-hole in ${seeds} seeds.\n\n${table(['c', 'N', ...SAMPLERS], rows)}`;
}

/** The median time for the way back from the goal, on the roadmap that the way there has left. */
function queryMs(problem: RigidProblem, planner: string, { settings }: Bench['given']): number {
  const times = Array.from({ length: QUERIES }, (_, seed) => {
    new Run(problem, { planner, seed, settings }).advance();
    const back = new Run(problem.withEnds(problem.goal, problem.start), { planner, seed, settings });
    back.advance();
    return back.stats().planMs;
  });
  return median(times);
}

async function times(bench: Bench, seeds: number): Promise<string> {
  const { settings } = bench.given;
  const measurements = await bench.measure([
    { problem: 's-hole', planner: 'constrained-prm', seeds, settings },
    { problem: 's-hole', planner: 'prm', seeds, settings },
    { problem: 'laparoscope', planner: 'constrained-prm', seeds: Math.ceil(seeds / 5), settings },
  ]);
  const rows = [];
  for (const { job, planner, successRate, coldMs, records } of measurements) {
    const whole = median(records.map(({ stats }) => stats.planMs));
    const query = queryMs(await open(job.problem), planner, bench.given);
    rows.push([
      job.problem,
      planner,
      records[0].stats.samples,
      `${Math.round(successRate * job.seeds)} of ${job.seeds}`,
      coldMs,
      whole,
      query,
    ]);
  }
  const headings = ['problem', 'planner', 'N', 'solved', 'cold ms', 'build and query ms', 'new query ms'];
  return `Median times of all runs, solved or not.\n\n${table(headings, rows)}`;
}

/** Every set and pair of sets of the gallery's rigid bodies. */
async function solverTimes(): Promise<string> {
  const rows = [];
  for (const id of ['s-hole', 'laparoscope']) {
    const { file, body } = await open(id);
    const sets = readSets(rigidSchema.parse(file));
    for (const chosen of sets.flatMap((a, i) => [[a], ...sets.slice(i + 1).map((b) => [a, b])])) {
      const constraints = chosen.flatMap((set) => set.constraints);
      const micros = Array.from({ length: SOLVES }, () => {
        const began = performance.now();
        solve(constraints, body.size);
        return 1000 * (performance.now() - began);
      });
      const name = chosen.map((set) => set.name).join('');
      rows.push([id, name, constraints.length, solve(constraints, body.size).status, median(micros)]);
    }
  }
  return `The constraint solver.\n\n${table(['problem', 'set', 'constraints', 'answer', 'median µs'], rows)}`;
}

export default {
  summary:
    'Rigid bodies: success against density for each sampler, plain PRM, and build, query and solver times',
  async run(bench) {
    const { seeds = 100 } = bench.given;
    return [await successAgainstDensity(bench, seeds), await times(bench, seeds), await solverTimes()].join(
      '\n\n',
    );
  },
} satisfies Suite;
