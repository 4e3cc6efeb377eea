import { copy } from '../../../math/vectors.ts';
import type { Plan, Replay } from './plan.ts';
import type { StateSpace } from './state-space.ts';
import { TrueMotion } from './true-motion.ts';

/** Changes the planned action of a row, as shares of the limits, given the weighted state there. */
export type Controller = (row: number, state: Float64Array, action: Float64Array) => void;

/**
 * Applies a plan's torques from first to last, never returning to its rows, so that errors grow as they would on
 * a robot. Obstacles and joint limits are ignored. A replay that runs into a singular pose stops there.
 */
export function replay(
  space: StateSpace,
  { points, times, actions }: Plan,
  start = space.weigh(points.subarray(0, space.size)),
  controller?: Controller,
): Replay {
  const { size, motorCount, limits } = space;
  const motion = new TrueMotion(space);
  const [state, action] = [start.slice(), space.idle.slice()];
  const states = new Float64Array(points.length);
  states.set(state);
  for (let row = 0, moves = true; row + 1 < times.length; row++) {
    for (let j = 0; j < motorCount; j++) action[j] = actions[row * motorCount + j] / limits[j];
    controller?.(row, state, action);
    moves &&= motion.follow(state, action, times[row + 1] - times[row]) && space.project(motion.state);
    if (moves) copy(state, motion.state);
    states.set(state, (row + 1) * size);
  }
  const error = space.metric.distance(state, space.weigh(points.subarray(-size)));
  return { points: space.unweigh(states), error };
}
