import type { GeometricProblem } from '../../geometric/problem.ts';
import { ALPHA, BORDER_FACTOR, DELTA, EPSILON, RADIUS, SAMPLING } from '../base/manifold-parameters.ts';
import type { Parameter } from '../base/parameters.ts';

export const DEFAULT_ITERATIONS = 3000;

export const STAR_PARAMETERS: readonly Parameter<GeometricProblem>[] = [
  DELTA,
  EPSILON,
  ALPHA,
  RADIUS,
  BORDER_FACTOR,
  SAMPLING,
  {
    key: 'gamma',
    label: 'γ* connection range',
    help: 'Scales the radius within which nodes are linked. At 0 it is estimated from the atlas’s volume.',
    type: 'number',
    limits: { atLeast: 0 },
    fallback: () => 0,
    range: ({ size }) => [0, 6 * size],
  },
  {
    key: 'informed',
    label: 'Informed sampling',
    help: 'Rejects samples through which no path could beat the best one so far.',
    type: 'switch',
    fallback: true,
  },
];
