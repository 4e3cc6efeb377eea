import type { StateSpace } from '../../mechanism/dynamics/state-space.ts';
import { copy } from '../../numeric/vectors.ts';
import type { Work } from './gap-closer.ts';
import type { Branch } from './simulator.ts';
import type { Steering, SteeringContext } from './steering.ts';

/** Tries a few random actions and keeps the one that ends nearest the target, while that gains (Algorithm 3). */
export class RandomSteering implements Steering {
  private readonly space: StateSpace;
  private readonly action: Float64Array;
  private readonly best: Float64Array;

  constructor(
    private readonly context: SteeringContext,
    private readonly actionCount: number,
  ) {
    this.space = context.space;
    this.action = context.space.idle.slice();
    this.best = context.space.idle.slice();
  }

  *extend(branch: Branch): Work<void> {
    const { forest, simulator, random, hold } = this.context;
    const { action, best } = this;
    const { metric } = this.space;
    for (let reference = metric.distance(branch.state, branch.target); ;) {
      let nearest = Infinity;
      for (let trial = 0; trial < this.actionCount; trial++) {
        for (let j = 0; j < action.length; j++) action[j] = random.between(-1, 1);
        const free = simulator.simulate(branch, action, hold);
        const distance = free ? metric.distance(simulator.state, branch.target) : Infinity;
        if (distance < nearest) copy(best, action);
        nearest = Math.min(nearest, distance);
        yield;
      }
      if (nearest === Infinity || !simulator.simulate(branch, best, hold)) return forest.blame(branch.node);
      forest.grow(branch, best, simulator);
      if (!(nearest < reference)) return;
      reference = nearest;
    }
  }
}
