import { expect, it } from 'vitest';
import { Bezier } from './bezier.ts';

/** (t³, 6t(1 − t)). */
const curve = new Bezier(2, 3);
curve.points.set([0, 0, 0, 2, 0, 2, 1, 0]);

it('is its polynomials, and so is each half', () => {
  const halves = [false, true].map((second) => curve.half(second, new Bezier(2, 3)));
  for (const t of [0, 0.2, 0.5, 0.9]) {
    [t ** 3, 6 * t * (1 - t)].forEach((value, i) => {
      expect(curve.at(t, i)).toBeCloseTo(value, 12);
      expect(halves[Math.floor(2 * t)].at((2 * t) % 1, i)).toBeCloseTo(value, 12);
    });
  }
});

it('bounds its derivatives', () => {
  const bounds = [1, 2].flatMap((order) => [0, 1].map((i) => curve.derivativeBound(order, i)));
  expect(bounds).toEqual([3, 6, 6, 12]);
});
