import type { GeometricProblem } from '../../geometric/problem.ts';
import type { PlannerDefinition } from '../base/planner.ts';
import { GoalSearch, type Launch } from './goal-search.ts';
import { RankedGoals } from './ranked-goals.ts';
import { StatePool } from './state-pool.ts';
import { nearestTo } from './via-choice.ts';
import { ViaSearch } from './via-search.ts';

type Definition = PlannerDefinition<GeometricProblem>;

/** The same planner for problems with `goals` or `via` too. It sees one leg at a time, with a start and a goal. */
export function withPlaces(definition: Definition): Definition {
  const { anytimeIterations } = definition;
  return {
    ...definition,
    create(problem, settings, context) {
      const { places, start, manifold, size } = problem;
      const launch: Launch = (leg, legContext) => definition.create(leg, settings, legContext);
      if (places?.via.length)
        return new ViaSearch(problem, places, launch, settings, context, anytimeIterations);
      if (!places?.goals) return launch(problem, context);
      const isOptimal = anytimeIterations !== undefined;
      const pool = new StatePool(places.goals, context.random);
      const goals = new RankedGoals(pool, start, nearestTo(manifold.metric, start), size, isOptimal);
      return new GoalSearch(problem, start, goals, launch, context, !isOptimal);
    },
  };
}
