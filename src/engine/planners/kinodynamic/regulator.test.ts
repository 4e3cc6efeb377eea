import { expect, it } from 'vitest';
import { Regulator } from './regulator.ts';

function regulatorOf(a, hold, horizon) {
  const regulator = new Regulator({ dimension: 2, motorCount: 1, hold, horizon, softness: 1e-12 });
  regulator.prepare({ a: Float64Array.from(a), b: Float64Array.of(0, 1) });
  return regulator;
}

it('finds the best time, cost and first action of a double integrator', () => {
  const regulator = regulatorOf([0, 1, 0, 0], 0.001, 3000);
  const [action, atRest] = [new Float64Array(1), new Float64Array(2)];
  expect(0.001 * regulator.plan(Float64Array.of(1, 0), atRest, Infinity, action)).toBeCloseTo(
    Math.sqrt(6),
    2,
  );
  expect(regulator.cost).toBeCloseTo(3.265986, 5);
  expect(action[0]).toBeCloseTo(1, 2);
  expect(0.001 * regulator.plan(Float64Array.of(1, 1), atRest, Infinity, action)).toBeCloseTo(
    Math.sqrt(7) - 1,
    2,
  );
});

it('brings an oscillator exactly to its target with ever shorter plans', () => {
  const [hold, omega] = [0.4, 3];
  const regulator = regulatorOf([0, 1, -(omega ** 2), 0], hold, 12);
  const action = new Float64Array(1);
  const [sin, cos] = [Math.sin(omega * hold), Math.cos(omega * hold)];
  let [x, v] = [0.3, -1];
  for (let most = 12; most > 0; most--) {
    most = regulator.plan(
      Float64Array.of(1 - x, 0.5 - v),
      Float64Array.of(v, -(omega ** 2) * x),
      most,
      action,
    );
    const rest = action[0] / omega ** 2;
    [x, v] = [rest + (x - rest) * cos + (v / omega) * sin, v * cos - (x - rest) * omega * sin];
  }
  expect(x).toBeCloseTo(1, 6);
  expect(v).toBeCloseTo(0.5, 6);
});
