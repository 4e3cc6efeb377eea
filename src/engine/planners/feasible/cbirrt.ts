import type { GeometricProblem } from '../../geometric/problem.ts';
import { ADVANCED, BLOCKED, STALLED } from '../../manifold/kernel/walking.ts';
import { addScaled, norm, scale } from '../../math/vectors.ts';
import { DELTA } from '../base/manifold-parameters.ts';
import type { PlannerDefinition } from '../base/planner.ts';
import { trivialPlanner } from '../base/trivial-planner.ts';
import { TwoTrees } from './two-trees.ts';

/** In units of δ: a projected step must bring the target at least this much closer. */
const LEAST_PROGRESS = 0.02;

/** CBiRRT (Berenson, Srinivasa, Ferguson and Kuffner): step straight at the target, then project. */
class CBiRrt extends TwoTrees {
  private readonly guess = new Float64Array(this.manifold.size);

  protected sample(): void {
    const { variables } = this.problem;
    for (let i = 0; i < variables.length; i++)
      this.target[i] = this.context.random.between(variables[i].min, variables[i].max);
  }

  protected begin(node: number): void {
    const { data, width } = this.forest.states;
    this.walker.standAt(data, node * width);
  }

  protected advance(_: number, connecting: boolean): number {
    const { walker, guess, target } = this;
    const { metric, delta } = this.manifold;
    metric.difference(walker.position, target, guess);
    const distance = norm(guess);
    if (distance <= delta) return connecting ? walker.stride(target, true) : STALLED;
    scale(guess, delta / distance);
    addScaled(guess, 1, walker.position);
    if (walker.propose(guess)) {
      if (metric.distance(walker.proposal, target) > distance - LEAST_PROGRESS * delta) return STALLED;
      const outcome = walker.take();
      if (outcome === ADVANCED || outcome === BLOCKED) return outcome;
    }
    // A sharp bend or a meeting of sheets, where a full step cannot be trusted.
    return walker.stride(target, connecting);
  }
}

export const cbirrt: PlannerDefinition<GeometricProblem> = {
  name: 'cbirrt',
  title: 'CBiRRT',
  summary:
    'Two trees step towards targets anywhere in the bounds, and each step is projected onto the manifold.',
  family: 'geometric',
  parameters: [DELTA],
  create: (problem, { delta }, context) =>
    trivialPlanner(problem, Number(delta), context) ?? new CBiRrt(problem, Number(delta), context),
};
