import type { Body } from '../../kinds/rigid-body/body.ts';
import type { RigidProblem } from '../../kinds/rigid-body/problem.ts';
import type { Roadmap } from './roadmap.ts';

interface Kept {
  /** Everything that decided the roadmap, the seed included. */
  readonly recipe: string;
  readonly roadmap: Roadmap;
  readonly answered: WeakSet<RigidProblem>;
}

/** The latest roadmap of each loaded file. Problems that `withEnds` derives share its body. */
const cache = new WeakMap<Body, Kept>();

export function keepRoadmap(problem: RigidProblem, recipe: string, roadmap: Roadmap): void {
  cache.set(problem.body, { recipe, roadmap, answered: new WeakSet([problem]) });
}

/** The kept roadmap, for new ends only: planning the same problem again repeats all of the work, as a benchmark must. */
export function takeRoadmap(problem: RigidProblem, recipe: string): Roadmap | undefined {
  const kept = cache.get(problem.body);
  if (kept?.recipe !== recipe || kept.answered.has(problem)) return undefined;
  kept.answered.add(problem);
  return kept.roadmap;
}
