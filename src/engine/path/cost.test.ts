import { describe, expect, it } from 'vitest';
import { loadProblem } from '../run/load.ts';
import { costOf } from './cost.ts';

function planeCost(cost) {
  const variables = ['x', 'y'].map((name) => ({ name, min: -1, max: 1 }));
  return costOf(loadProblem({ variables, constraints: [], cost, start: [0, 0], goal: [0.1, 0] }).system);
}

describe('a cost formula', () => {
  it.each([
    [undefined, 1],
    ['0.25', 0.25],
    ['3 + x - y', 1],
    ['0.5 + x^2 - x*y + y^2', 0.5],
    ['2 + sin(5*x)*cos(3*y)', 1],
    ['0.5 + x', 0],
  ])('%s has a least rate that is never too high, and close', (formula, least) => {
    const { leastRate } = planeCost(formula);
    expect(leastRate).toBeLessThanOrEqual(least);
    expect(leastRate).toBeGreaterThanOrEqual(0.95 * least);
  });

  it('is integrated along a path', () => {
    const points = Float64Array.from({ length: 202 }, (_, i) => (i % 2 ? 0 : i / 200));
    expect(planeCost('exp(x)').along(points)).toBeCloseTo(Math.E - 1, 4);
  });

  it('is refused where it is undefined', () => {
    expect(() => planeCost('sqrt(x + 0.5)').rate(Float64Array.of(-1, 0))).toThrow(
      /undefined at x = -1, y = 0/,
    );
  });
});
