import { InputError } from '../input/error.ts';
import type { DynamicProblem } from '../kinds/mechanism/dynamics/model.ts';
import type { TrackedPlan } from '../kinds/mechanism/dynamics/plan.ts';
import type { Problem } from '../problem/problem.ts';
import type { Result } from '../run/result.ts';
import { readableJson } from './json.ts';

const GAINS_VERSION = 1;

type Solution = Partial<Pick<Result, 'path' | 'times' | 'actions' | 'settings'>>;

/** The regulator of a result's motion, which must be valid. */
export function trackResult(
  problem: Problem,
  { path = [], times = [], actions = [], settings }: Solution,
): TrackedPlan {
  if (problem.family !== 'dynamic') {
    throw new InputError(['dynamics'], 'is missing. Only a motion with torques has feedback gains.');
  }
  const plan = {
    points: Float64Array.from(path.flat()),
    times: Float64Array.from(times),
    actions: Float64Array.from(actions.flat()),
  };
  const planned = { ...problem.settings, ...settings };
  const fault = problem.verify(plan, planned);
  if (fault) throw new InputError(['path'], `${fault.reason}, so there is no motion to track.`);
  return (problem as DynamicProblem).track(plan, planned);
}

/** All that a controller needs: torques = actions[i] − gains[i] · charts[i] · (state − path[i]), within the limits. */
export function gainsToJson(problem: Problem, solution: Solution): string {
  const { torqueLimits, charts, gains, open, closed } = trackResult(problem, solution);
  const { variables, motors } = problem as DynamicProblem;
  const { times, path, actions } = solution;
  return readableJson({
    version: GAINS_VERSION,
    variables: variables.map(({ name }) => name),
    angles: variables.filter(({ angle }) => angle).map(({ name }) => name),
    motors: motors.map(({ name }) => name),
    torqueLimits,
    trial: {
      start: [...open.points.subarray(0, variables.length)],
      openLoopError: open.error,
      closedLoopError: closed.error,
    },
    times,
    path,
    actions,
    charts,
    gains,
  });
}
