import { expect, it } from 'vitest';
import { galleryFile } from '../../../testing/gallery.ts';
import { energyOf, GRAVITY, loadMachine, pendulum } from '../../../testing/machines.ts';
import { torqueLimits } from '../../kinds/mechanism/dynamics/model.ts';
import { CASH_KARP, RungeKutta } from '../../kinds/mechanism/dynamics/runge-kutta.ts';
import { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { Random } from '../../math/random.ts';
import { GOAL_TREE, START_TREE } from '../base/sink.ts';
import { AtlasSimulator } from './atlas-simulator.ts';

/** A gallery mechanism without obstacles or limits, so that it can move for long. */
function unbounded(id, { damped = true, ...dynamics } = {}) {
  const file = galleryFile(id);
  const joints = file.joints.map((joint) => ({
    ...joint,
    min: undefined,
    max: undefined,
    ...(!damped && { damping: undefined }),
  }));
  return loadMachine({
    ...file,
    joints,
    collision: { only: [] },
    dynamics: { ...file.dynamics, rateLimit: undefined, ...dynamics },
  });
}

/** The states after each of `count` holds of `hold` seconds, by the planner's own integrator. */
function simulate(
  problem,
  { hold, count, delta = problem.delta, action = [], from = problem.start, group = START_TREE },
) {
  const space = new StateSpace(problem.model, problem.rateWeight, torqueLimits(problem.motors, {}));
  const settings = { delta, epsilon: 0.3, alpha: 0.6, radius: 1, k: 1.1, sampling: 2 };
  const simulator = new AtlasSimulator(space, settings, { random: new Random(1), sink: null });
  const branch = { state: space.weigh(from), group, chart: simulator.plant(space.weigh(from), group) };
  const shares = space.idle.map((_, j) => action[j] ?? 0);
  const states = [from];
  for (let i = 0; i < count; i++) {
    if (!simulator.simulate(branch, shares, hold) || Math.abs(simulator.seconds - hold) > 1e-12)
      throw new Error(`hold ${i} was cut short`);
    branch.state.set(simulator.state);
    branch.chart = simulator.chart;
    states.push(space.unweigh(simulator.state));
  }
  return Object.assign(states, { charts: simulator.atlas.count });
}

const distance = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));
const fourBar = unbounded('four-bar', { startRates: { q1: 5 } });

it.each([
  ['four-bar', { startRates: { q1: 7 } }, 3],
  ['five-bar', { startRates: { q1: 1, q5: -1 } }, 4],
  ['delta-robot', {}, 0.3],
])('conserves the energy of the %s without damping or torque', (id, dynamics, seconds) => {
  const problem = unbounded(id, { damped: false, ...dynamics });
  const states = simulate(problem, { hold: seconds / 4000, count: 4000 }).filter((_, i) => i % 200 === 0);
  const energies = states.map((state) => energyOf(problem, state));
  const kinetic = energies[0] - energyOf(problem, problem.start.slice().fill(0, problem.start.length / 2));
  expect(Math.max(...energies) - Math.min(...energies)).toBeLessThan(1e-4 * kinetic);
});

it("balances the energy gained against the motor's work and the losses to damping", () => {
  const hold = 5e-4;
  const states = simulate(fourBar, { hold, count: 4000, action: [0.75] });
  const power = (state) => [0.2, 0.05, 0.05, 0.05].reduce((sum, b, i) => sum + b * state[4 + i] ** 2, 0);
  const losses = states
    .slice(1)
    .reduce((sum, state, i) => sum + (hold * (power(state) + power(states[i]))) / 2, 0);
  const work = 0.75 * 8 * (states.at(-1)[0] - states[0][0]);
  expect(losses).toBeGreaterThan(1);
  expect(energyOf(fourBar, states.at(-1)) - energyOf(fourBar, states[0])).toBeCloseTo(work - losses, 3);
});

it('keeps the loop closed to 1e-8 through five minutes of turning', () => {
  const states = simulate(unbounded('four-bar', { startRates: { q1: 9 } }), {
    hold: 0.1,
    count: 3000,
    action: [0.4],
  });
  const residuals = states.map(([q1, q2, q3, q4, ...rates]) => {
    const angles = [q1, q1 + q2, q1 + q2 + q3];
    const spins = [rates[0], rates[0] + rates[1], rates[0] + rates[1] + rates[2]];
    const sum = (term) =>
      [1, 1.1, 1].reduce((total, length, i) => total + length * term(angles[i], spins[i]), 0);
    const positions = [sum(Math.cos) + 0.5, sum(Math.sin), Math.sin(angles[2] + q4)];
    const slips = [sum((a, w) => w * Math.sin(a)), sum((a, w) => w * Math.cos(a)), spins[2] + rates[3]];
    return Math.hypot(...positions, ...slips);
  });
  expect(Math.abs(states.at(-1)[0])).toBeGreaterThan(100);
  expect(states.charts).toBeGreaterThan(10);
  expect(Math.max(...residuals)).toBeLessThan(1e-8);
});

it('is of second order', () => {
  const space = new StateSpace(fourBar.model, 1, Float64Array.of(8));
  const exact = fourBar.start.slice();
  new RungeKutta(space, CASH_KARP).advance(exact, Float64Array.of(0.5), 0.6, 1000);
  const errors = [120, 240, 480].map((count) =>
    distance(simulate(fourBar, { hold: 0.6 / count, count, delta: 1, action: [0.5] }).at(-1), exact),
  );
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 0.7);
  expect(Math.log2(errors[1] / errors[2])).toBeCloseTo(2, 0.7);
});

it("gives a pendulum's small swings their period", () => {
  const hold = 0.002;
  const angles = simulate(loadMachine({ ...pendulum(0.7), start: [0.01] }), { hold, count: 5000 }).map(
    ([angle]) => angle,
  );
  const crossings = angles.flatMap((angle, i) =>
    angle > 0 && angles[i + 1] <= 0 ? [hold * (i + angle / (angle - angles[i + 1]))] : [],
  );
  expect((crossings.at(-1) - crossings[0]) / (crossings.length - 1)).toBeCloseTo(
    2 * Math.PI * Math.sqrt(0.7 / GRAVITY),
    4,
  );
});

it('returns to the start when it integrates back', () => {
  const run = { hold: 0.002, count: 500, action: [-0.5] };
  const end = simulate(fourBar, run).at(-1);
  expect(distance(end, fourBar.start)).toBeGreaterThan(1);
  expect(
    distance(simulate(fourBar, { ...run, from: end, group: GOAL_TREE }).at(-1), fourBar.start),
  ).toBeLessThan(1e-3);
});
