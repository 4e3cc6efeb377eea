import type { StateSpace } from '../../mechanism/dynamics/state-space.ts';
import { copy } from '../../numeric/vectors.ts';
import type { Branch } from './simulator.ts';
import { drawAction, type Steering, type SteeringContext } from './steering.ts';
import type { Work } from './work.ts';

/** A blocked action is drawn again, since in a tight spot nearly all are blocked. */
const DRAWS_PER_ACTION = 2;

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
      for (
        let draws = DRAWS_PER_ACTION * this.actionCount, free = 0;
        draws > 0 && free < this.actionCount;
        draws--
      ) {
        yield;
        drawAction(random, action);
        if (!simulator.simulate(branch, action, hold)) continue;
        free++;
        const distance = metric.distance(simulator.state, branch.target);
        if (distance < nearest) copy(best, action);
        nearest = Math.min(nearest, distance);
      }
      if (nearest === Infinity || !simulator.simulate(branch, best, hold)) return forest.blame(branch.node);
      forest.grow(branch, best, simulator);
      if (!(nearest < reference)) return;
      reference = nearest;
    }
  }
}
