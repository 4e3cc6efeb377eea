import { copy } from '../../math/vectors.ts';
import type { Branch } from './simulator.ts';
import { drawAction, type Steering, type SteeringContext } from './steering.ts';
import type { Work } from './work.ts';

/** A blocked action is drawn again, since in a tight spot nearly all are blocked. */
const DRAWS_PER_ACTION = 2;

/** Tries a few random actions and keeps the one that ends nearest the target, while that gains (Algorithm 3). */
export class RandomSteering implements Steering {
  private readonly action: Float64Array;
  private readonly best: Float64Array;

  constructor(
    private readonly context: SteeringContext,
    private readonly actionCount: number,
  ) {
    this.action = context.space.idle.slice();
    this.best = context.space.idle.slice();
  }

  *extend(branch: Branch): Work<void> {
    const { space, forest, simulator, hold } = this.context;
    let reference = space.metric.distance(branch.state, branch.target);
    for (;;) {
      const nearest = yield* this.choose(branch);
      if (nearest === Infinity || !simulator.simulate(branch, this.best, hold))
        return forest.blame(branch.node);
      forest.grow(branch, this.best, simulator);
      if (!(nearest < reference)) return;
      reference = nearest;
    }
  }

  /** Sets `best`, and gives how near to the target it leads. */
  private *choose(branch: Branch): Work<number> {
    const { space, simulator, random, hold } = this.context;
    const { action, actionCount } = this;
    let nearest = Infinity;
    for (let draws = 0, free = 0; draws < DRAWS_PER_ACTION * actionCount && free < actionCount; draws++) {
      yield;
      drawAction(random, action);
      if (!simulator.simulate(branch, action, hold)) continue;
      free++;
      const distance = space.metric.distance(simulator.state, branch.target);
      if (distance < nearest) copy(this.best, action);
      nearest = Math.min(nearest, distance);
    }
    return nearest;
  }
}
