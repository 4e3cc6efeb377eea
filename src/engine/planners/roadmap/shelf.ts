import type { Body } from '../../rigid/body.ts';
import type { RigidProblem } from '../../rigid/problem.ts';
import type { Roadmap } from './roadmap.ts';

interface Kept {
  /** Everything that decided the roadmap, the seed included. */
  readonly recipe: string;
  readonly roadmap: Roadmap;
  readonly answered: WeakSet<RigidProblem>;
}

/** The latest roadmap of each loaded file. Problems that `withEnds` derives share its body. */
const shelf = new WeakMap<Body, Kept>();

export function keepRoadmap(problem: RigidProblem, recipe: string, roadmap: Roadmap): void {
  shelf.set(problem.body, { recipe, roadmap, answered: new WeakSet([problem]) });
}

/** The kept roadmap, for new ends only: planning the same problem again repeats all of the work, as a benchmark must. */
export function takeRoadmap(problem: RigidProblem, recipe: string): Roadmap | undefined {
  const kept = shelf.get(problem.body);
  if (kept?.recipe !== recipe || kept.answered.has(problem)) return undefined;
  kept.answered.add(problem);
  return kept.roadmap;
}
