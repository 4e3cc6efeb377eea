import { pow } from '../../../math/elementary.ts';

/** Coefficients, the constant first. */
type Polynomial = readonly number[];

const ROUNDING = 1e-13;

function evaluate(polynomial: Polynomial, x: number): number {
  return polynomial.reduceRight((value, coefficient) => value * x + coefficient, 0);
}

function bisect(polynomial: Polynomial, low: number, high: number): number {
  const rising = evaluate(polynomial, low) < 0;
  while (high - low > Number.EPSILON * (1 + Math.abs(low) + Math.abs(high))) {
    const middle = (low + high) / 2;
    if (evaluate(polynomial, middle) < 0 === rising) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/**
 * The real roots, ascending, of a polynomial whose leading coefficient is not zero. A turning point where
 * `touches` holds is one root, whether rounding has left it short of zero or `crosses` it.
 */
export function realRoots(
  polynomial: Polynomial,
  touches: (x: number, crosses: boolean) => boolean,
): number[] {
  const degree = polynomial.length - 1;
  if (degree === 1) return [-polynomial[0] / polynomial[1]];
  const bound = 1 + Math.max(...polynomial.map((coefficient) => Math.abs(coefficient / polynomial[degree])));
  const slope = polynomial.slice(1).map((coefficient, i) => (i + 1) * coefficient);
  // A root of high order is sharp only in the derivative where it is simple.
  const noise = ROUNDING * Math.max(...slope.map(Math.abs));
  const turns = realRoots(
    slope,
    (x) => Math.abs(evaluate(slope, x)) <= noise * pow(1 + Math.abs(x), degree - 1),
  );
  const stops = [-bound, ...turns, bound];
  const signs = stops
    .map((x) => Math.sign(evaluate(polynomial, x)))
    .map((sign, i, all) => {
      const crosses = sign !== all[i - 1] || sign !== all[i + 1];
      return i > 0 && i <= turns.length && touches(stops[i], crosses) ? 0 : sign;
    });
  return stops.flatMap((x, i) => {
    if (signs[i] === 0) return signs[i - 1] === 0 ? [] : [x];
    return signs[i] * signs[i + 1] < 0 ? [bisect(polynomial, x, stops[i + 1])] : [];
  });
}
