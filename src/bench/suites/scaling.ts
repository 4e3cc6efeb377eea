import { Random } from '../../engine/math/random.ts';
import { loadProblem } from '../../engine/run/load.ts';
import { Run } from '../../engine/run/run.ts';
import type { Bench, Suite } from '../suite.ts';
import { table } from '../table.ts';

const PLANNERS = ['auto', 'atlas-rrt', 'cbirrt', 'tb-rrt'];
const AXES = ['x', 'y', 'z'];
const TREE_SIZES = [1e4, 1e5, 1e6];
const OBSTACLES = [
  [5000, 'boxes'],
  [50_000, 'boxes'],
  [500, 'conditions'],
  [5000, 'conditions'],
] as const;
const TIME_LIMITS = [0.01, 0.1, 0.5, 1];

/** The corners of a strip of unit triangles, each folded by `fold` against the one before. */
function stripCorners(count: number, fold: number): number[] {
  const corners = [
    [0, 0, 0],
    [0.5, Math.sqrt(0.75), 0],
    [1, 0, 0],
  ];
  while (corners.length < count) {
    const [far, a, b] = corners.slice(-3);
    const middle = a.map((value, i) => (value + b[i]) / 2);
    const [ahead, hinge] = [middle.map((value, i) => value - far[i]), b.map((value, i) => value - a[i])];
    const normal = (i: number): number =>
      hinge[(i + 1) % 3] * ahead[(i + 2) % 3] - hinge[(i + 2) % 3] * ahead[(i + 1) % 3];
    const lift = corners.length % 2 ? Math.sin(fold) : -Math.sin(fold);
    corners.push(middle.map((value, i) => value + Math.cos(fold) * ahead[i] + lift * normal(i)));
  }
  return corners.flat();
}

/** A strip that is fixed at one end and must curl the other way. */
function strip(corners: number): object {
  // The longer the strip, the less it curls, so that paths have about as many waypoints.
  const fold = 350 / corners ** 2.5;
  const numbers = Array.from({ length: corners }, (_, i) => i);
  const edge = (i: number, j: number): string =>
    `hypot(${AXES.map((axis) => `${axis}${i} - ${axis}${j}`).join()}) = 1`;
  return {
    version: 1,
    variables: numbers.flatMap((i) => AXES.map((axis) => ({ name: axis + i, min: -corners, max: corners }))),
    constraints: [
      'x0',
      'y0',
      'z0',
      ...numbers.flatMap((i) => [i + 1, i + 2].filter((j) => j < corners).map((j) => edge(i, j))),
    ],
    start: stripCorners(corners, fold),
    goal: stripCorners(corners, -fold),
    planner: { delta: 0.25 },
  };
}

/** Two wide sheets that never meet, so that the trees grow for as long as they are let. */
const ENDLESS = {
  version: 1,
  variables: AXES.map((name) => ({ name, min: -100, max: 100 })),
  constraints: ['(z - sin(x) * cos(y))^2 = 4'],
  start: [0, 0, 2],
  goal: [0, 0, -2],
  planner: { delta: 0.05 },
};

async function stripTable(bench: Bench): Promise<string> {
  const rows: number[][] = [];
  for (const corners of [50, 500]) {
    const [{ setupMs, coldMs, time, results }] = await bench.measure([
      { problem: strip(corners), planner: 'auto', seeds: 5, keepResults: true },
    ]);
    const waypoints = results[0].path?.length ?? NaN;
    const nonZeros = 3 + 6 * (2 * corners - 3);
    const perWaypoint = (1000 * time.median) / waypoints;
    rows.push([
      3 * corners,
      nonZeros,
      setupMs,
      coldMs,
      time.median,
      waypoints,
      perWaypoint,
      (1000 * perWaypoint) / nonZeros,
    ]);
  }
  return table(
    [
      'variables',
      'non-zeros',
      'set-up ms',
      'cold ms',
      'median ms',
      'waypoints',
      'µs a waypoint',
      'ns a non-zero',
    ],
    rows,
  );
}

/** A sphere that is strewn with small obstacles, away from its poles. */
function strewn(count: number, form: 'boxes' | 'conditions'): object {
  const random = new Random(1);
  const obstacles = Array.from({ length: count }, () => {
    const corner = [1.2, 1.2, 0.9].map((most) => Number(random.between(-most, most).toFixed(4)));
    if (form === 'conditions')
      return `hypot(${AXES.map((axis, i) => `${axis} - ${corner[i]}`).join()}) < 0.01`;
    return { box: Object.fromEntries(AXES.map((axis, i) => [axis, [corner[i], corner[i] + 0.015]])) };
  });
  return {
    variables: AXES.map((name) => ({ name, min: -2, max: 2 })),
    constraints: ['x^2 + y^2 + z^2 = 1'],
    obstacles,
    start: [0, 0, -1],
    goal: [0, 0, 1],
  };
}

async function obstacleTable(bench: Bench): Promise<string> {
  const rows: (string | number)[][] = [];
  for (const [count, form] of OBSTACLES) {
    const [{ setupMs, time }] = await bench.measure([
      { problem: strewn(count, form), planner: 'auto', seeds: 5 },
    ]);
    rows.push([`${count} ${form}`, setupMs, time.median]);
  }
  return table(['obstacles', 'set-up ms', 'median ms'], rows);
}

/** Time and memory per node over each tenfold growth, after a run to warm up. */
function growthRow(planner: string): (string | number)[] {
  const problem = loadProblem(ENDLESS);
  new Run(problem, { planner, timeLimit: 0.5 }).advance();
  const run = new Run(problem, { planner, timeLimit: 60 });
  let before = run.stats();
  const cells = TREE_SIZES.map((size) => {
    while (!run.status && run.stats().nodes < size) run.advance(1);
    const [earlier, now] = [before, (before = run.stats())];
    return [(1000 * (now.planMs - earlier.planMs)) / (now.nodes - earlier.nodes), now.bytes / now.nodes];
  });
  run.cancel();
  return [planner, ...cells.map(([time]) => time), ...cells.map(([, bytes]) => bytes)];
}

function overshootRow(planner: string): (string | number)[] {
  const problem = loadProblem(ENDLESS);
  const overshoots = TIME_LIMITS.map((timeLimit) => {
    const began = performance.now();
    new Run(problem, { planner, timeLimit }).advance();
    return performance.now() - began - 1000 * timeLimit;
  });
  return [planner, Math.max(...overshoots)];
}

export default {
  summary:
    'Cost against the size of the system, the obstacles and the trees, and how closely time limits hold',
  async run(bench) {
    const { planners = PLANNERS } = bench.given;
    const sizes = (unit: string): string[] => TREE_SIZES.map((size) => `${unit} at ${size.toExponential(0)}`);
    return [
      await stripTable(bench),
      await obstacleTable(bench),
      table(['planner', ...sizes('µs a node'), ...sizes('bytes')], planners.map(growthRow)),
      table(['planner', 'worst ms past the time limit'], planners.map(overshootRow)),
    ].join('\n\n');
  },
} satisfies Suite;
