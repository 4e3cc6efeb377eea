import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as elementary from './elementary.ts';
import { Random } from './random.ts';

const roundings = (actual, wanted) => Math.abs(actual - wanted) / Math.abs(wanted) / Number.EPSILON || 0;
const SPECIAL = [0, -0, 1, -1, Infinity, -Infinity, NaN];

describe('elementary functions', () => {
  it.each([
    ['sin', -100, 100],
    ['cos', -100, 100],
    ['tan', -100, 100],
    ['asin', -1, 1],
    ['acos', -1, 1],
    ['atan', -5, 5],
    ['atan2', -5, 5],
    ['exp', -700, 700],
    ['log', 0, 4],
    ['log2', 0, 1e9],
    ['hypot', -1e200, 1e200],
  ])('%s is within four roundings of Math’s', (name, low, high) => {
    const random = new Random(1);
    const errors = Array.from({ length: 20_000 }, () => {
      const [x, y] = [random.between(low, high), random.between(low, high)];
      return roundings(elementary[name](x, y), Math[name](x, y));
    });
    expect(Math.max(...errors)).toBeLessThan(4);
  });

  it.each(['sin', 'tan', 'asin', 'acos', 'atan', 'exp', 'log', 'atan2'])(
    '%s agrees with Math at zeros, ones, infinities and NaN',
    (name) => {
      for (const x of SPECIAL) {
        for (const y of SPECIAL) {
          const [actual, wanted] = [elementary[name](x, y), Math[name](x, y)];
          if (Number.isFinite(wanted)) expect(actual).toBeCloseTo(wanted, 14);
          else expect(actual).toBe(wanted);
        }
      }
    },
  );

  it('takes logarithms and keeps waves in range at every magnitude', () => {
    const property = fc.property(
      fc.double({ min: Number.MIN_VALUE, max: Number.MAX_VALUE, noNaN: true }),
      (x) => {
        expect(roundings(elementary.log(x), Math.log(x))).toBeLessThan(4);
        expect(elementary.sin(x) ** 2 + elementary.cos(x) ** 2).toBeCloseTo(1, 14);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it('raises to any power, exactly where the answer is a small whole number', () => {
    const { pow } = elementary;
    expect([pow(2, 9), pow(13, 3), pow(-2, 3), pow(9, 1.5), pow(2, -1), pow(0, 0), pow(0, 0.3)]).toEqual([
      512, 2197, -8, 27, 0.5, 1, 0,
    ]);
    expect([pow(-8, 1 / 3), pow(-1, 101), pow(0, -1.5), pow(10, 400)]).toEqual([NaN, -1, Infinity, Infinity]);
    const random = new Random(2);
    for (let i = 0; i < 2000; i++) {
      const [base, exponent] = [random.between(0, 20), random.between(-5, 5)];
      expect(roundings(pow(base, exponent), base ** exponent)).toBeLessThan(32);
    }
  });
});
