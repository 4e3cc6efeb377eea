import { expect, test } from 'vitest';
import { reaches } from './oneChart.ts';

test('at each reach the circle is ε below the chart, or has turned by α', () => {
  const below = (u) => 2 - Math.sqrt(4 - u * u);
  const { epsilon, alpha } = reaches(2, { epsilon: 0.1, alpha: 0.4, radius: 1 });
  expect(below(epsilon)).toBeCloseTo(0.1, 12);
  expect(Math.atan((below(alpha + 1e-6) - below(alpha - 1e-6)) / 2e-6)).toBeCloseTo(0.4, 6);
});
