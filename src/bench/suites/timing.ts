import type { GeometricProblem } from '../../engine/geometric/problem.ts';
import { Run } from '../../engine/run/run.ts';
import { timePath } from '../../engine/timing/trajectory.ts';
import { openProblem } from '../problems.ts';
import type { Suite } from '../suite.ts';
import { table } from '../table.ts';

const PROBLEMS = ['shelf-reach', 'full-glass', 'cup-shelves', 'pipe-seam', 'two-arm-tray'];
const LIMITS = { velocity: 2, acceleration: 5, period: 0.01 };
const HEADINGS = ['problem', 'timed', 'median ms', 'median duration s'];

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

async function row(id: string, seeds: number): Promise<(string | number)[]> {
  const problem = (await openProblem(id)) as GeometricProblem;
  const each = (limit: number): number[] => problem.variables.map(() => limit);
  const timing = { ...LIMITS, velocity: each(LIMITS.velocity), acceleration: each(LIMITS.acceleration) };
  const timed = Array.from({ length: seeds }, (_, i) => {
    const run = new Run(problem, { planner: 'auto', seed: i + 1 });
    run.advance();
    if (!run.best) return [];
    const began = performance.now();
    const trajectory = timePath(problem, run.best.trajectory.points, timing);
    const ms = performance.now() - began;
    return typeof trajectory === 'string'
      ? []
      : [{ ms, duration: trajectory.times[trajectory.times.length - 1] }];
  }).flat();
  return [
    id,
    `${timed.length} of ${seeds}`,
    median(timed.map(({ ms }) => ms)),
    median(timed.map(({ duration }) => duration)),
  ];
}

export default {
  summary: 'Rounding, timing and verifying the paths of arms',
  async run(bench) {
    const { problems = PROBLEMS, seeds = 30 } = bench.given;
    const rows: (string | number)[][] = [];
    for (const id of problems) rows.push(await row(id, seeds));
    const limits = `Velocity ${LIMITS.velocity}, acceleration ${LIMITS.acceleration}, a row each ${LIMITS.period} s.`;
    return `${limits}\n\n${table(HEADINGS, rows)}`;
  },
} satisfies Suite;
