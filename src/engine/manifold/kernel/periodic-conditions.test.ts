import { expect, it } from 'vitest';
import { sketch } from '../../../testing/equations.ts';

const TURN = 2 * Math.PI;
const variables = [
  { name: 't', angle: true },
  { name: 'y', min: -2, max: 2 },
];
const within = (t, start) => t - TURN * Math.floor((t - start) / TURN);

it.each([
  ['3 < t < 4', (t) => within(t, 3) < 4],
  ['5.5 < t < 6 or -1.6 < t < -1.5', (t) => within(t, 5.5) < 6 || within(t, -1.6) < -1.5],
  ['(t - 4)^2 + y^2 < 1', (t, y) => Math.hypot(within(t, 0) - 4, y) < 1],
  ['abs(t - y - 3) < 0.3', (t, y) => within(t - y, 2.7) < 3.3],
  ['t > 2', (t) => within(t, -Math.PI) > 2],
  ['t > 3*pi/2', (t) => within(t, 0) > 1.5 * Math.PI],
  ['t < -4', (t) => within(t, -TURN) < -4],
  ['not 0.1 < t < 4', (t) => within(t, 0.1) > 4],
  ['99 < t < 100', (t) => within(t, 99) < 100],
])('reads %s in the turn that is meant, however often the angle has gone round', (condition, isInside) => {
  const end = [condition.startsWith('not') ? 1 : 0, 0];
  const { manifold } = sketch({ variables, obstacles: [condition], start: end, goal: end });
  for (let t = -15.001; t < 15; t += 0.037) {
    for (const y of [-1.9, 0, 0.7]) {
      expect(manifold.isFree(Float64Array.of(t, y)), `t = ${t}, y = ${y}`).toBe(!isInside(t, y));
    }
  }
});
