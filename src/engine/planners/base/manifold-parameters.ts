// The parameters that the planners of geometric problems share.
import type { AtlasSettings } from '../../manifold/atlas.ts';
import type { Problem, Settings } from '../../problem/problem.ts';
import type { NumberParameter } from './parameters.ts';

export const DELTA: NumberParameter = {
  key: 'delta',
  label: 'δ step',
  help: 'The distance between waypoints. Tolerances follow from it.',
  type: 'number',
  limits: { above: 0 },
  logarithmic: true,
  fallback: ({ delta }) => delta,
  range: ({ delta }) => [delta / 5, delta * 4],
};

/** A length that is `steps` times δ unless it is set. */
export function inSteps(
  steps: number,
  least: number,
  most: number,
): Omit<NumberParameter, 'key' | 'label' | 'help'> {
  return {
    type: 'number',
    limits: { above: 0 },
    logarithmic: true,
    fallback: (_: Problem, { delta }: Settings) => steps * Number(delta),
    range: ({ delta }) => [least * delta, most * delta],
  };
}

export const EPSILON: NumberParameter = {
  key: 'epsilon',
  label: 'ε chart error',
  help: 'How far a chart may stray from the manifold. Smaller means more, closer-fitting charts.',
  ...inSteps(2, 0.02, 8),
};

export const ALPHA: NumberParameter = {
  key: 'alpha',
  label: 'α chart angle',
  help: 'How far, in radians, the manifold may turn within one chart.',
  type: 'number',
  limits: { above: 0, atMost: 1.5 },
  fallback: () => 0.45,
  range: () => [0.05, 1.2],
};

export const RADIUS: NumberParameter = {
  key: 'radius',
  label: 'R chart radius',
  help: 'How far a chart reaches, even where the manifold is flat.',
  ...inSteps(8, 2, 40),
};

export const BORDER_FACTOR: NumberParameter = {
  key: 'k',
  label: 'k border factor',
  help: 'Pushes chart borders outwards. At 1 holes open between charts; above 1 they overlap.',
  type: 'number',
  limits: { atLeast: 1, atMost: 2 },
  fallback: () => 1.1,
  range: () => [1, 1.5],
};

export const SAMPLING: NumberParameter = {
  key: 'sampling',
  label: 'Sampling width',
  help: 'Targets are drawn within this many times R of a chart’s centre, which pulls the atlas outwards.',
  type: 'number',
  limits: { above: 1, atMost: 100 },
  fallback: () => 2.5,
  range: () => [1.1, 6],
};

export function atlasSettings({ radius, epsilon, alpha, k }: Settings): AtlasSettings {
  return { radius: Number(radius), epsilon: Number(epsilon), alpha: Number(alpha), k: Number(k) };
}
