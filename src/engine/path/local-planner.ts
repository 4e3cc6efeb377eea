import { SPACING } from '../manifold/kernel/tolerances.ts';
import { ADVANCED, ARRIVED } from '../manifold/kernel/walking.ts';
import type { Manifold } from '../manifold/manifold.ts';
import { Walker } from '../manifold/walker.ts';
import { Rows } from '../math/buffers.ts';

/** Room for the short steps at creases and where sheets meet. */
const SPARE_STEPS = 80;

/**
 * Walks from point to point of the manifold with every check, and keeps the waypoints. It is Path of
 * Jaillet and Porta (Algorithm 6) with the chart centred anew at each step: the same ends then always
 * give the same waypoints, so these need not be stored.
 */
export class LocalPlanner {
  readonly walker: Walker;
  /** The waypoints since `begin`, with continuous angles. */
  readonly trail: Rows;
  /** The longest step. */
  readonly spacing: number;

  constructor(readonly manifold: Manifold) {
    this.walker = new Walker(manifold);
    this.walker.becomeCareful();
    this.trail = new Rows(manifold.size);
    this.spacing = manifold.shortOfHalfTurn(SPACING * manifold.delta);
    const { longestReach, approach } = manifold.kernel.walking;
    manifold.memory.reals[longestReach.index] = manifold.memory.reals[approach.index] = this.spacing;
  }

  begin(points: Float64Array, at: number): void {
    this.walker.standAt(points, at);
    this.trail.count = 0;
    this.trail.add(points, at);
  }

  /** Gives whether it arrived. */
  walkTo(target: Float64Array): boolean {
    const { walker, trail } = this;
    const distance = this.manifold.metric.distance(walker.position, target);
    for (let left = SPARE_STEPS + (4 * distance) / this.spacing; left > 0; left--) {
      const outcome = walker.stride(target, true);
      if (outcome !== ADVANCED && outcome !== ARRIVED) return false;
      trail.add(walker.position);
      if (outcome === ARRIVED) return true;
    }
    return false;
  }
}
