import { InputError } from '../problem/error.ts';
import type { Problem } from '../problem/problem.ts';
import { quoted, suggestion } from '../problem/suggest.ts';
import { FEASIBLE_PLANNERS } from './feasible/index.ts';
import { KINODYNAMIC_PLANNERS } from './kinodynamic/index.ts';
import { OPTIMAL_PLANNERS } from './optimal/index.ts';
import type { PlannerDefinition } from './planner.ts';
import { ROADMAP_PLANNERS } from './roadmap/index.ts';

/** The first planner of each family is its default. */
export const PLANNERS: readonly PlannerDefinition[] = [
  ...FEASIBLE_PLANNERS,
  ...OPTIMAL_PLANNERS,
  ...KINODYNAMIC_PLANNERS,
  ...ROADMAP_PLANNERS,
];

export function plannersFor(problem: Problem): PlannerDefinition[] {
  return PLANNERS.filter(({ family }) => family === problem.family);
}

/** The named planner, or else the default for the problem. */
export function choosePlanner(problem: Problem, name?: string): PlannerDefinition {
  const suited = plannersFor(problem);
  if (name === undefined) return suited[0];
  const wanted = name.trim().toLowerCase();
  const planner = suited.find((candidate) => candidate.name === wanted);
  if (planner) return planner;
  const names = suited.map((candidate) => candidate.name);
  const cause = PLANNERS.some((candidate) => candidate.name === wanted)
    ? `${quoted(name)} does not plan ${problem.family} problems. This one takes ${names.join(', ')}.`
    : `there is no planner ${quoted(name)}. ${suggestion(wanted, names)}`;
  throw new InputError(['planner', 'name'], cause);
}
