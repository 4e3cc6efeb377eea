import { expect, it } from 'vitest';
import { denseStep, gantryFault, gantryFile, randomGantry } from '../../../testing/gantry.ts';
import { loadMachine } from '../../../testing/machines.ts';
import { verify } from '../../index.ts';
import { Random } from '../../math/random.ts';
import { Run } from '../../run/run.ts';

function plan(problem, options) {
  const run = new Run(problem, { iterations: 5000, timeLimit: 600, ...options });
  run.advance();
  return run.result();
}

it.each(['kino-atlas-rrt', 'kino-rrt'])('%s keeps random gantries clear between the rows', (planner) => {
  for (let seed = 1; seed <= 9; seed++) {
    const gantry = randomGantry(seed);
    const result = plan(loadMachine(gantryFile(gantry)), { planner, seed });
    expect([seed, result.status, gantryFault(gantry, result)]).toEqual([seed, 'solved', null]);
  }
});

it('gives the verdict of a dense integration on long random steps between free rows', () => {
  const random = new Random(1);
  const findings = new Set();
  for (let seed = 1; seed <= 12; seed++) {
    const gantry = randomGantry(seed);
    const problem = loadMachine(gantryFile(gantry));
    const isFree = (row) => !gantryFault(gantry, { path: [row], times: [0, 0], actions: [[0, 0]] });
    for (let trial = 0; trial < 40; trial++) {
      const from = [0, 1, 2, 3].map(() => random.between(-0.7, 0.7));
      const action = gantry.axes.map(() => random.between(-1, 1));
      const seconds = random.between(0.5, 3);
      const to = denseStep(gantry, from, action, seconds).at(-1);
      if (!isFree(from) || !isFree(to)) continue;
      const motion = { path: [from, to], times: [0, seconds], actions: [action] };
      const finding = gantryFault(gantry, motion);
      findings.add(finding);
      expect([seed, trial, verify(problem.withEnds(from, to), motion).valid]).toEqual([
        seed,
        trial,
        !finding,
      ]);
    }
  }
  expect(findings).toEqual(new Set([null, 'a limit', 'a rate limit', 'the wall']));
});

/** A cart at 2 m/s, which needs 2 m to stop. */
function cart(max, wallAt) {
  return loadMachine({
    links: [{ name: 'cart', mass: 1, shapes: [{ type: 'sphere', radius: 0.01 }] }],
    joints: [{ name: 'x', type: 'prismatic', parent: 'world', child: 'cart', min: -10, max, torque: 1 }],
    world: [{ type: 'box', size: [0.001, 1, 1], xyz: [wallAt + 0.0105, 0, 0] }],
    dynamics: { startRates: [2] },
    start: [0],
    goal: [0],
  });
}

it.each(['kino-atlas-rrt', 'kino-rrt'])('%s solves braking only where there is room for it', (planner) => {
  const statuses = [cart(10, 2.2), cart(10, 1.99), cart(1.99, 5)].map(
    (problem) => plan(problem, { planner, iterations: 1500 }).status,
  );
  expect(statuses).toEqual(['solved', 'iteration-limit', 'iteration-limit']);
});
