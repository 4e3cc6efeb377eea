import type { GeometricProblem } from '../geometric/problem.ts';
import type { Problem, Settings, Trajectory } from '../problem/problem.ts';
import { timingOf, type TimedTrajectory } from '../problem/timing.ts';
import { timePath } from '../timing/trajectory.ts';

/** A verified path. */
export interface Solution {
  readonly trajectory: Trajectory;
  readonly cost: number;
  readonly timed?: TimedTrajectory;
}

/**
 * The best path with the timing that its problem asks for, or else a sentence that says why there is none. A path
 * that was pulled tight may leave no room for a smooth motion where the first that was found does.
 */
export function withTiming(
  problem: Problem,
  settings: Settings,
  best: Solution,
  first: Solution,
): Solution | string {
  const timing = timingOf(problem);
  if (!timing || best.timed) return best;
  const timed = timePath(problem as GeometricProblem, best.trajectory.points, timing, settings);
  if (typeof timed !== 'string') return { ...best, timed };
  if (best !== first) return withTiming(problem, settings, first, first);
  return `A path was found, but it could not be timed: ${timed}.`;
}
