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
  const options = { planner, ...(OPTIMAL.includes(planner) && { iterations: 300 }) };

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
