import { InputError } from '../input/error.ts';
import { quoted, suggestion } from '../input/suggest.ts';
import type { Problem } from '../problem/problem.ts';
import type { PlannerDefinition } from './base/planner.ts';
import { withScale } from './base/with-scale.ts';
import { atlasRrt } from './feasible/atlas-rrt.ts';
import { auto } from './feasible/auto/auto.ts';
import { cbirrt } from './feasible/cbirrt.ts';
import { tbRrt } from './feasible/tb-rrt.ts';
import { atlasBiRrtStar } from './optimal/atlas-birrt-star.ts';
import { atlasRrtStar } from './optimal/atlas-rrt-star.ts';
import { withSmoothing } from './optimal/smoothing.ts';
import { withPlaces } from './places/with-places.ts';

const planners: PlannerDefinition[] = [auto, atlasRrt, cbirrt, tbRrt, atlasBiRrtStar, atlasRrtStar]
  .map(withSmoothing)
  .map(withPlaces)
  .map(withScale);

/** The first planner of each family is its default. */
export const PLANNERS: readonly PlannerDefinition[] = planners;

/** The other families' planners come with the kinds of file that need them, which the page loads on demand. */
export function addPlanners(...added: PlannerDefinition[]): void {
  planners.push(...added);
}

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
