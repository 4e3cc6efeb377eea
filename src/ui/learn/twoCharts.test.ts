import { expect, test } from 'vitest';
import { twoCharts } from './twoCharts.ts';

/** Eq. 4.9 at points of the arc between the centres. */
function uncoveredArc(angle, k) {
  const samples = 20_000;
  const neighbour = Math.sin(angle);
  const keeps = (arc) => 2 * Math.sin(arc) * neighbour <= k * neighbour ** 2;
  const arcs = Array.from({ length: samples }, (_, i) => (angle * (i + 0.5)) / samples);
  return (angle * arcs.filter((arc) => !keeps(arc) && !keeps(angle - arc)).length) / samples;
}

test.each([0.4, 0.8, 1.2])('the hole between charts %d apart is what the border test leaves out', (angle) => {
  for (const k of [1, 1.05, 1.1, 1.3]) {
    expect(Math.max(0, twoCharts(angle, k).hole)).toBeCloseTo(uncoveredArc(angle, k), 3);
  }
  const { closingFactor } = twoCharts(angle, 1);
  expect(uncoveredArc(angle, 0.995 * closingFactor)).toBeGreaterThan(0);
  expect(uncoveredArc(angle, 1.005 * closingFactor)).toBe(0);
});
