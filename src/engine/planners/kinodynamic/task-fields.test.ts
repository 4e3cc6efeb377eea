import { expect, it } from 'vitest';
import { cartPole, doublePendulum, energyOf, loadMachine } from '../../../testing/machines.ts';
import { Run } from '../../run/run.ts';

function plan(problem) {
  const run = new Run(problem, { iterations: 20_000, timeLimit: 600 });
  run.advance();
  return run.result();
}

it('holds a locked joint exactly, with a force that does no work', () => {
  const file = doublePendulum({ torque: 12 }, { min: 0.3, max: 0.3 });
  const problem = loadMachine({ ...file, start: [0, 0.3], goal: [2, 0.3] });
  const { path, actions } = plan(problem);
  expect(path.filter(([, elbow, , rate]) => elbow !== 0.3 || rate !== 0)).toEqual([]);
  const work = actions.reduce((sum, [torque], i) => sum + torque * (path[i + 1][0] - path[i][0]), 0);
  expect(work).toBeCloseTo(energyOf(problem, problem.goal) - energyOf(problem, problem.start), 3);
});

it('keeps to an inequality that the same seed otherwise breaks', () => {
  const reach = (constraints) =>
    Math.max(...plan(loadMachine({ ...cartPole(), constraints })).path.map(([x]) => Math.abs(x)));
  expect(reach([])).toBeGreaterThan(0.4);
  expect(reach(['-0.4 <= x <= 0.4'])).toBeLessThanOrEqual(0.4);
});

it.each(['kino-atlas-rrt', 'kino-rrt'])('%s plans alike in other units, given their scale', (planner) => {
  const [metres, small] = [1, 1024].map((unit) => {
    const slide = { name: 'x', type: 'prismatic', parent: 'world', child: 'block', scale: unit };
    const problem = loadMachine({
      links: [{ name: 'block', mass: 1 }],
      joints: [{ ...slide, min: -9 * unit, max: 9 * unit, torque: unit }],
      obstacles: [{ box: { x: [4 * unit, null] } }],
      start: [0],
      goal: [3 * unit],
    });
    expect(Array.from(problem.model.units)).toEqual([unit]);
    const run = new Run(problem, { planner, iterations: 20_000, timeLimit: 600 });
    run.advance();
    return run.result();
  });
  expect(small.length).toBeCloseTo(metres.length, 6);
  expect(small.times.at(-1)).toBeCloseTo(metres.times.at(-1), 6);
});
