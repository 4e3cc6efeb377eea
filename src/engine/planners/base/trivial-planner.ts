import type { GeometricProblem } from '../../geometric/problem.ts';
import { nearness } from '../../manifold/ends.ts';
import type { Planner, PlannerContext } from './planner.ts';

/** The answer when there is nothing to search: the start is the goal, or nothing can move. */
export function trivialPlanner(
  problem: GeometricProblem,
  delta: number,
  context: PlannerContext,
): Planner | null {
  const arrived = problem.distance <= nearness({ delta, traits: problem.manifold.traits });
  if (!arrived && problem.dimension > 0) return null;
  return {
    step: () => {
      if (arrived) context.offer({ points: problem.start.slice() });
      // Thin bands leave a little room.
      else if (problem.distance <= delta)
        context.offer({ points: Float64Array.of(...problem.start, ...problem.goal) });
      const message =
        'The constraints leave no freedom to move: the start is an isolated solution, and the goal is another.';
      return { status: 'disconnected', message };
    },
    counts: () => ({ nodes: 0 }),
    bytes: () => 0,
  };
}
