import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  cartPole,
  energyOf,
  GRAVITY,
  hinge,
  loadMachine,
  parallelogram,
  pendulum,
  rod,
} from '../../../../testing/machines.ts';
import { CLASSICAL, RungeKutta } from './runge-kutta.ts';
import { StateSpace } from './state-space.ts';

function accelerations({ model: { field } }, state, torques) {
  field.input.set([...state, ...torques]);
  field.run();
  return [...field.output.slice(0, state.length / 2)];
}

function forAnyValues(count, check) {
  const values = fc.array(fc.double({ min: -4, max: 4, noNaN: true }), {
    minLength: count,
    maxLength: count,
  });
  fc.assert(fc.property(values, check), { seed: 1, numRuns: 50 });
}

it("gives the textbook's accelerations for a cart and pole", () => {
  const problem = loadMachine(cartPole());
  forAnyValues(5, ([x, tilt, speed, spin, force]) => {
    const [sin, cos] = [Math.sin(tilt), Math.cos(tilt)];
    const cart = (force - 0.2 * sin * (0.5 * spin ** 2 + GRAVITY * cos)) / (1 + 0.2 * sin ** 2);
    const found = accelerations(problem, [x, tilt, speed, spin], [force]);
    expect(found[0]).toBeCloseTo(cart, 10);
    expect(found[1]).toBeCloseTo((cart * cos - GRAVITY * sin) / 0.5, 10);
  });
});

it('adds up gravity, motor, damping and the spring of a joint', () => {
  const problem = loadMachine(pendulum(2, { damping: 0.3, stiffness: 5, rest: 0.5, min: -4, max: 4 }));
  forAnyValues(3, ([angle, rate, torque]) => {
    const total = torque - 2 * GRAVITY * Math.sin(angle) - 0.3 * rate - 5 * (angle - 0.5);
    expect(accelerations(problem, [angle, rate], [torque])[0]).toBeCloseTo(total / 4, 10);
  });
});

it('moves an overconstrained linkage as the pendulum it is, also where a loop is singular', () => {
  const problem = loadMachine(parallelogram());
  const check = ([angle, rate, torque]) => {
    const state = [angle, rate].flatMap((value) => [value, -value, value, -value, value, -value]);
    const expected = (torque - 2.5 * GRAVITY * Math.sin(angle)) / 2;
    accelerations(problem, state, [torque]).forEach((found, i) =>
      expect(found).toBeCloseTo(i % 2 ? -expected : expected, 8),
    );
  };
  expect(problem.dimension).toBe(2);
  forAnyValues(3, check);
  for (const quarter of [1, 2, 3]) check([(quarter * Math.PI) / 4, 2, 1]);
});

it('passes torque and inertia through a gear', () => {
  const problem = loadMachine({
    links: [rod('arm'), { name: 'rotor', inertia: [0, 0.01, 0] }],
    joints: [
      hinge('lift', 'world', 'arm'),
      hinge('motor', 'world', 'rotor', {
        mimic: { joint: 'lift', multiplier: 10 },
        torque: 1,
        rateLimit: 30,
      }),
    ],
    start: [0],
    goal: [1],
  });
  expect(accelerations(problem, [0, 0], [0.5])[0]).toBeCloseTo(5 / (1 / 3 + 1), 10);
  expect(problem.model.rateLimits[0]).toBe(3);
});

it('keeps the energy and the vertical angular momentum of a lopsided top', () => {
  const inertia = [0.3, 0.5, 0.4, 0.05, -0.08, 0.1];
  const centreOfMass = [0.1, 0.2, -0.4];
  const problem = loadMachine({
    links: [{ name: 'outer' }, { name: 'inner' }, { name: 'top', mass: 2, centreOfMass, inertia }],
    joints: [
      hinge('yaw', 'world', 'outer', { axis: [0, 0, 1], torque: 1 }),
      hinge('pitch', 'outer', 'inner'),
      hinge('roll', 'inner', 'top', { axis: [1, 0, 0] }),
    ],
    dynamics: { startRates: [1, 0.5, 2] },
    start: [0, 0.2, 0.1],
    goal: [0, 0, 0],
  });
  // The momentum that belongs to a rate is the slope of the energy in it.
  const momentum = (state) =>
    (energyOf(problem, state.with(3, state[3] + 1)) - energyOf(problem, state.with(3, state[3] - 1))) / 2;
  const space = new StateSpace(problem.model, 1, Float64Array.of(1));
  const state = problem.start.slice();
  new RungeKutta(space, CLASSICAL).advance(state, space.idle, 2, 2000);
  expect(Math.abs(state[0])).toBeGreaterThan(0.1);
  expect(energyOf(problem, state)).toBeCloseTo(energyOf(problem, problem.start), 6);
  expect(momentum(state)).toBeCloseTo(momentum(problem.start), 6);
});
