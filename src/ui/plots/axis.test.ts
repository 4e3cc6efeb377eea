import fc from 'fast-check';
import { expect, test } from 'vitest';
import { axisFor, logarithmicTicks } from './axis.ts';

test('an axis holds every value, with few ticks', () => {
  const value = fc.oneof(fc.constant(0), fc.double({ min: 1e-3, max: 1e5, noNaN: true }));
  fc.assert(
    fc.property(fc.array(value, { minLength: 1, maxLength: 6 }), (values) => {
      const { share, ticks } = axisFor(values);
      expect(ticks.length).toBeLessThanOrEqual(10);
      for (const each of values) expect(Math.abs(share(each) - 0.5)).toBeLessThanOrEqual(0.5 + 1e-9);
    }),
    { seed: 1 },
  );
});

test.each([
  [0.09999999403953552, 150, [0.1, 1, 10, 100]],
  [3, 60, [5, 10, 20, 50]],
  [104, 350, [150, 200, 300]],
])('a logarithmic axis from %d to %d has round ticks', (low, high, expected) => {
  const ticks = logarithmicTicks(Math.log10(low), Math.log10(high));
  expect(ticks.map((tick) => Number((10 ** tick).toPrecision(9)))).toEqual(expected);
});
