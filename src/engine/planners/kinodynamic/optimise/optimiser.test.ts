import { expect, it } from 'vitest';
import { gantryFault, gantryFile, randomGantry } from '../../../../testing/gantry.ts';
import { loadMachine, pendulum } from '../../../../testing/machines.ts';
import { Run } from '../../../run/run.ts';

function plan(file, optimise, options = {}) {
  const run = new Run(loadMachine(file), { timeLimit: 600, settings: { optimise }, ...options });
  run.advance();
  return run.result();
}

const [distance, mass, force] = [1.5, 2, 3];

function pointMass(joint = {}) {
  const slide = { name: 'x', type: 'prismatic', parent: 'world', child: 'block', min: -5, max: 5 };
  return {
    links: [{ name: 'block', mass }],
    joints: [{ ...slide, torque: force, ...joint }],
    start: [0],
    goal: [distance],
  };
}

function expectJustOver(value, least, share) {
  expect(value / least).toBeGreaterThan(1 - 1e-9);
  expect(value / least).toBeLessThan(1 + share);
}

it.each([
  ['kino-atlas-rrt', {}],
  ['kino-rrt', {}],
  ['kino-atlas-rrt', { min: 0, max: distance }],
])('takes a point mass from rest to rest in 2√(d·m/F), with %s and limits %o', (planner, joint) => {
  const { times, actions, stats } = plan(pointMass(joint), 'time', { planner });
  expectJustOver(times.at(-1), 2 * Math.sqrt((distance * mass) / force), 0.003);
  expect(stats.duration).toBe(times.at(-1));
  expect(actions.filter(([u], i) => i > 0 && u * actions[i - 1][0] < 0)).toHaveLength(1);
});

it('cruises at a rate limit v, for d/v + v·m/F', () => {
  const { stats } = plan(pointMass({ rateLimit: 0.5 }), 'time');
  expectJustOver(stats.duration, distance / 0.5 + (0.5 * mass) / force, 0.01);
});

it('spends the least effort for the time that was found, 12·(d·m/F)²/T³', () => {
  const { stats } = plan(pointMass(), 'effort');
  expect(stats.duration / stats.foundDuration).toBeCloseTo(1, 3);
  expectJustOver(stats.effort, (12 * ((distance * mass) / force) ** 2) / stats.duration ** 3, 0.003);
  expect(stats.effort).toBeLessThan(0.9 * stats.foundEffort);
});

it.each([
  ['time', 'duration', 'foundDuration'],
  ['effort', 'effort', 'foundEffort'],
])('saves %s round thin walls of each kind without touching them', (optimise, after, before) => {
  for (const seed of [3, 4, 11]) {
    const gantry = randomGantry(seed);
    const result = plan(gantryFile(gantry), optimise, { seed });
    expect(gantryFault(gantry, result)).toBeNull();
    expect(result.stats[after]).toBeLessThan(0.5 * result.stats[before]);
  }
});

it('keeps the best motion so far when a limit ends the run', () => {
  const found = plan(pendulum(), 'none');
  const cut = plan(pendulum(), 'time', { iterations: found.stats.iterations + 2 });
  expect([cut.status, cut.path]).toEqual(['solved', found.path]);
});
