import { describe, expect, it } from 'vitest';
import { brokenPromise } from '../../../testing/promises.ts';
import { loadProblem } from '../../run/load.ts';
import { Run } from '../../run/run.ts';

const FEASIBLE = ['auto', 'atlas-rrt', 'cbirrt', 'tb-rrt'];
const OPTIMAL = ['atlas-birrt-star', 'atlas-rrt-star'];

const within = (bound, names) => [...names].map((name) => ({ name, min: -bound, max: bound }));
const sphere = (fields) =>
  loadProblem({
    variables: within(2, 'xyz'),
    constraints: ['x^2 + y^2 + z^2 = 1'],
    start: [0, 0, -1],
    ...fields,
  });

/** Also holds the path to the promises that have nothing to do with places. */
function solve(problem, options, sink) {
  const run = new Run(problem, { timeLimit: 60, ...options }, sink);
  run.advance();
  const result = run.result();
  expect(result.status).toBe('solved');
  const ends = problem.leg(problem.start, Float64Array.from(result.path.at(-1)));
  expect(brokenPromise(ends, result.path)).toBe(null);
  return result;
}

describe.each([...FEASIBLE, ...OPTIMAL])('%s', (planner) => {
  const options = { planner, ...(OPTIMAL.includes(planner) && { iterations: 200 }) };

  it('ends in a region, and goes no deeper than a step', () => {
    const [, , z] = solve(sphere({ goals: [{ constraints: ['z >= 0.9'] }] }), options).path.at(-1);
    expect(z).toBeGreaterThanOrEqual(0.9);
    expect(z).toBeLessThan(0.93);
  });

  it('takes a farther goal when the nearest is walled in', () => {
    const problem = sphere({
      obstacles: ['0.2 < hypot(x - 1, y, z) < 0.3'],
      goals: [{ state: [1, 0, 0] }, { constraints: ['x = 0', 'z = 0.8'] }],
    });
    expect(Array.from(problem.goal)).toEqual([1, 0, 0]);
    const [x, y, z] = solve(problem, options).path.at(-1);
    expect(Math.hypot(x, Math.abs(y) - 0.6, z - 0.8)).toBeLessThan(1e-6);
  });

  it('passes via points in order', () => {
    const via = [{ state: { z: 0.5, x: 0 } }, { state: [0.707, 0.707, 0] }, { constraints: ['x <= -0.9'] }];
    const { path } = solve(sphere({ via, goal: [0, 0, -1] }), options);
    const first = path.findIndex(([x, , z]) => Math.hypot(x, z - 0.5) < 1e-9);
    const second = path.findIndex(([x, y]) => Math.hypot(x - Math.SQRT1_2, y - Math.SQRT1_2) < 1e-6);
    expect(first).toBeGreaterThan(0);
    expect(second).toBeGreaterThan(first);
    expect(path.findLastIndex(([x]) => x <= -0.9)).toBeGreaterThan(second);
    expect(path.at(-1)).toEqual([0, 0, -1]);
  });
});

it.each(FEASIBLE)('%s passes a via point on the sheet that it can reach', (planner) => {
  // Two circles. The via state that lies nearest on the way is on the other one.
  const problem = loadProblem({
    variables: within(2, 'xy'),
    constraints: ['(hypot(x, y) - 1) * (hypot(x - 1.3, y) - 0.2) = 0'],
    start: [0.8, -0.6],
    via: [{ constraints: ['y = 0', 'abs(x - 1) >= 0.05'] }],
    goal: [0.8, 0.6],
  });
  const { path } = solve(problem, { planner });
  expect(path.some(([x, y]) => Math.hypot(x + 1, y) < 1e-6)).toBe(true);
});

it.each([
  ['atlas-birrt-star', 0.005],
  ['atlas-rrt-star', 0.05],
])('%s finds the nearest state of a region behind a wall', (planner, excess) => {
  const problem = loadProblem({
    variables: within(2, 'xy'),
    start: [0, 0],
    obstacles: [{ box: { x: [0.4, 0.5], y: [-0.6, 1] } }],
    goals: [{ constraints: ['hypot(x - 1.5, y) <= 0.5'] }, { state: [-1.7, 0] }],
  });
  const shortest = Math.hypot(0.4, 0.6) + 0.1 + Math.hypot(1, 0.6) - 0.5;
  const { length } = solve(problem, { planner, iterations: 500 });
  expect(length).toBeGreaterThan(shortest);
  expect(length).toBeLessThan(shortest * (1 + excess));
});

it('takes the far way round where the near one is walled off', () => {
  const problem = loadProblem({
    variables: within(6.3, 't'),
    start: [0],
    obstacles: [{ box: { t: [0.5, 0.6] } }],
    goals: [{ constraints: ['sin(t) = sin(1)', 'cos(t) = cos(1)'] }],
  });
  expect(problem.goal[0]).toBeCloseTo(1, 6);
  expect(solve(problem).path.at(-1)[0]).toBeCloseTo(1 - 2 * Math.PI, 6);
});

it('keeps angles continuous through via points, and stays put where it is already there', () => {
  const fields = { variables: [{ name: 't', angle: true }], start: [0] };
  const via = [2, 4, 4, 6].map((t) => ({ state: { t } }));
  const { path } = solve(loadProblem({ ...fields, via, goals: [{ state: { t: 2 } }] }));
  expect(path.at(-1)[0]).toBeCloseTo(2 + 2 * Math.PI, 9);
  expect(solve(loadProblem({ ...fields, goals: [{ constraints: ['cos(t) >= 0.5'] }] })).path).toEqual([[0]]);
});

it.each(['auto', 'atlas-rrt', 'atlas-birrt-star'])(
  '%s gives a watcher one count of nodes, and the same path',
  (planner) => {
    const problem = sphere({ via: [{ state: { z: 0 } }], goals: [{ constraints: ['z >= 0.9'] }] });
    const nodes = [];
    const ignore = () => {};
    const sink = {
      ...Object.fromEntries(['chart', 'border', 'hole', 'reparent', 'path'].map((key) => [key, ignore])),
      node: (state, parent) => nodes.push({ state: [...state], parent }),
    };
    const options = { planner, ...(OPTIMAL.includes(planner) && { iterations: 60 }) };
    expect(solve(problem, options, sink).path).toEqual(solve(problem, options).path);
    const longest = planner === 'atlas-rrt' ? 0.11 : 1.5;
    for (const { state, parent } of nodes.filter((node) => node.parent >= 0))
      expect(Math.hypot(...state.map((x, i) => x - nodes[parent].state[i]))).toBeLessThan(longest);
  },
);
