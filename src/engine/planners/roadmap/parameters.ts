import { sampleCount } from '../../kinds/rigid-body/connectivity.ts';
import type { RigidProblem } from '../../kinds/rigid-body/problem.ts';
import { SAMPLERS } from '../../math/sequences.ts';
import type { Parameter } from '../base/parameters.ts';

/** Budgets of samples: for the default density, and for the top of its slider. */
const USUAL_SAMPLES = 20_000;
const SLIDER_SAMPLES = 120_000;
/** A sample that must be projected costs about this many more of the others. */
const PROJECTION_EFFORT = 3;
const HIGHEST_SUGGESTED_DENSITY = 100;

function densityWithin({ connectivity }: RigidProblem, samples: number): number {
  const projected = {
    ...connectivity,
    vertices: connectivity.vertices.filter(({ submanifold }) => submanifold.everyPiece),
  };
  const effort = (density: number): number =>
    sampleCount(connectivity, density) + PROJECTION_EFFORT * sampleCount(projected, density);
  let density = HIGHEST_SUGGESTED_DENSITY;
  while (density > 2 && effort(density) > samples) density--;
  return density;
}

export const PARAMETERS: readonly Parameter<RigidProblem>[] = [
  {
    type: 'number',
    key: 'density',
    label: 'c sample density',
    help: 'Samples for each degree of freedom: a submanifold with m of them gets cᵐ.',
    whole: true,
    limits: { atLeast: 1, atMost: 100_000 },
    fallback: (problem) => densityWithin(problem, USUAL_SAMPLES),
    range: (problem) => [1, densityWithin(problem, SLIDER_SAMPLES)],
  },
  {
    type: 'choice',
    key: 'sampler',
    label: 'Sampler',
    help: 'The source of samples: the grid sequence sd(k), the Halton sequence or random numbers.',
    choices: SAMPLERS,
    fallback: 'sdk',
  },
  {
    type: 'number',
    key: 'neighbours',
    label: 'Neighbours',
    help: 'Sets the distance within which samples are neighbours, so that each has this many on average.',
    whole: true,
    limits: { atLeast: 1, atMost: 500 },
    fallback: () => 100,
    range: () => [4, 200],
  },
  {
    type: 'number',
    key: 'links',
    label: 'Links',
    help: 'How many of its nearest neighbours a sample tries even if the roadmap already leads to them. More give shorter paths.',
    whole: true,
    limits: { atLeast: 0 },
    fallback: () => 3,
    range: () => [0, 30],
  },
  {
    type: 'switch',
    key: 'shorten',
    label: 'Shorten',
    help: 'Takes shortcuts along the submanifolds, and leaves out needless turning.',
    fallback: true,
  },
  {
    type: 'number',
    key: 'delta',
    label: 'δ step',
    help: 'The distance between waypoints of the path.',
    logarithmic: true,
    limits: { above: 0 },
    fallback: ({ delta }) => delta,
    range: ({ delta }) => [delta / 5, delta * 5],
  },
];

/** It has one value, which stands in the result for the reader and for the verifier. */
export const IGNORED_CONSTRAINTS: Parameter<RigidProblem> = {
  type: 'choice',
  key: 'constraints',
  label: 'Constraint sets',
  help: 'This planner moves the body freely, so its paths are not held to the constraint sets.',
  choices: ['ignored'],
  fallback: 'ignored',
};
