import { strongestLimit, type DynamicProblem } from '../../kinds/mechanism/dynamics/model.ts';
import { twoDigits } from '../../kinds/mechanism/dynamics/scales.ts';
import { DELTA } from '../base/manifold-parameters.ts';
import type { ChoiceParameter, NumberParameter } from '../base/parameters.ts';
import { OBJECTIVES } from './optimise/objective.ts';

type Quantity = NumberParameter<DynamicProblem>;

export const TORQUE: Quantity = {
  key: 'torque',
  label: 'τ torque limit',
  help: 'The limit of the strongest motor. The others keep their proportion to it.',
  type: 'number',
  limits: { above: 0 },
  fallback: ({ motors }) => strongestLimit(motors),
  range: ({ motors }) => [strongestLimit(motors) / 4, 2.5 * strongestLimit(motors)],
};

export const OPTIMISE: ChoiceParameter = {
  key: 'optimise',
  label: 'Optimise for',
  help: 'Improves the motion that was found: to the least time, or to the least effort in the same time.',
  type: 'choice',
  choices: OBJECTIVES,
  fallback: 'none',
};

export const BETA: Quantity = {
  key: 'beta',
  label: 'β meeting distance',
  help: 'How near the trees must come before the torques are refined to close the gap.',
  type: 'number',
  limits: { above: 0 },
  logarithmic: true,
  fallback: ({ dimension }) => twoDigits(0.12 * dimension),
  range: () => [0.02, 2],
};

export const STEP: Quantity = {
  ...DELTA,
  help: 'How far the state moves in one step of the integrator.',
};

export const HOLD: Quantity = {
  key: 'hold',
  label: 'tₘ action time',
  help: 'How long each action is held, in seconds.',
  type: 'number',
  limits: { above: 0 },
  logarithmic: true,
  fallback: ({ timeScale }) => twoDigits(0.6 * timeScale),
  range: ({ timeScale }) => [twoDigits(0.05 * timeScale), twoDigits(2 * timeScale)],
};

export const ACTIONS: Quantity = {
  key: 'actions',
  label: 'Actions tried',
  help: 'How many actions random steering tries from each state.',
  type: 'number',
  whole: true,
  limits: { atLeast: 1, atMost: 1000 },
  fallback: ({ motors }) => 2 * motors.length + 1,
  range: ({ motors }) => [1, 4 * motors.length + 8],
};

export const RATE_WEIGHT: Quantity = {
  key: 'rateWeight',
  label: 'Weight of rates',
  help: 'Distances count a rate as the way it covers in this many seconds.',
  type: 'number',
  limits: { atLeast: 1e-9, atMost: 1e9 },
  logarithmic: true,
  fallback: ({ rateWeight }) => rateWeight,
  range: ({ rateWeight }) => [twoDigits(rateWeight / 5), twoDigits(5 * rateWeight)],
};
