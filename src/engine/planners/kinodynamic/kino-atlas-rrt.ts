import { torqueLimits, type DynamicProblem } from '../../kinds/mechanism/dynamics/model.ts';
import { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import {
  ALPHA,
  atlasSettings,
  BORDER_FACTOR,
  EPSILON,
  RADIUS,
  SAMPLING,
} from '../base/manifold-parameters.ts';
import type { PlannerDefinition } from '../base/planner.ts';
import { AtlasSimulator } from './atlas-simulator.ts';
import { Forest } from './forest.ts';
import { LqrSteering } from './lqr-steering.ts';
import { objectiveOf } from './optimise/objective.ts';
import { ACTIONS, BETA, HOLD, OPTIMISE, RATE_WEIGHT, STEP, TORQUE } from './parameters.ts';
import { RandomSteering } from './random-steering.ts';
import { Search } from './search.ts';

export const kinoAtlasRrt: PlannerDefinition<DynamicProblem> = {
  name: 'kino-atlas-rrt',
  title: 'Kinodynamic AtlasRRT',
  summary: 'Grows trees of motions on an atlas of the state manifold, then refines the torques to join them.',
  family: 'dynamic',
  parameters: [
    TORQUE,
    OPTIMISE,
    { ...EPSILON, fallback: () => 0.5, range: () => [0.02, 1.5] },
    { ...ALPHA, fallback: () => 0.6 },
    { ...RADIUS, fallback: () => 1.5, range: () => [0.2, 3] },
    BORDER_FACTOR,
    {
      key: 'steering',
      label: 'Steering',
      help: 'How actions are chosen: by optimal control of the linearised dynamics, or as the best of a random few.',
      type: 'choice',
      choices: ['lqr', 'random'],
      fallback: 'lqr',
    },
    BETA,
    STEP,
    { ...SAMPLING, fallback: () => 2 },
    HOLD,
    ACTIONS,
    RATE_WEIGHT,
  ],
  create(problem, settings, context) {
    const { delta, sampling, beta, hold, actions, rateWeight } = settings as Record<string, number>;
    const space = new StateSpace(problem.model, rateWeight, torqueLimits(problem.motors, settings));
    const simulator = new AtlasSimulator(space, { ...atlasSettings(settings), delta, sampling }, context);
    const parts = { space, simulator, hold, forest: new Forest(space, context.sink), random: context.random };
    const steering =
      settings.steering === 'lqr'
        ? new LqrSteering(parts, simulator.atlas)
        : new RandomSteering(parts, actions);
    const objective = objectiveOf(settings.optimise, space.motorCount);
    return new Search(problem, { ...parts, steering, beta, objective }, context);
  },
};
