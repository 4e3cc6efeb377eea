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
