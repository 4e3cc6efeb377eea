import type { Manifold } from '../../manifold/manifold.ts';
import { Random } from '../../math/random.ts';
import type { Place } from '../../problem/system.ts';
import { GoalRegion } from './goal-region.ts';

const SEEDS = 200;
const MOST_SOLUTIONS = 16;
/** In units of δ: solutions closer than this count as one. */
const ALIKE = 10;

/** Inverse kinematics for one place, keeping the problem's constraints and bounds. */
export interface Reach {
  /**
   * The state at the place that `seed` leads to, or as near to the place as it gets; `miss` then says what it
   * misses and by how much. It may be in collision.
   */
  from(seed: Float64Array): { readonly state: Float64Array; readonly miss: string | null };
  /** Free states at the place that differ widely, nearest to `anchor` first. */
  solutions(anchor: Float64Array): Float64Array[];
}

export function reachFor(place: Place, manifold: Manifold, size: number): Reach {
  const region = new GoalRegion([place], manifold, size);
  const [solver] = region.solvers;
  const { metric, delta } = manifold;
  return {
    from(seed) {
      const state = seed.slice();
      if (solver.reach(state)) return { state, miss: null };
      if (!solver.retreat(state)) state.set(seed);
      return { state, miss: solver.describeMiss(state) };
    },
    solutions(anchor) {
      const random = new Random(1);
      const drawn = anchor.slice();
      const distance = (state: Float64Array): number => metric.distance(anchor, state);
      const found: Float64Array[] = [];
      const isNew = (state: Float64Array): boolean =>
        found.every((known) => metric.distance(known, region.unwound(state, known)) > ALIKE * delta);
      for (let turn = 0; turn < SEEDS && found.length < MOST_SOLUTIONS; turn++) {
        if (region.attempt(turn, anchor, random, drawn) !== 'free') continue;
        const state = region.improved(region.unwound(drawn, anchor), () => anchor, distance);
        if (isNew(state)) found.push(state);
      }
      return found.sort((a, b) => distance(a) - distance(b));
    },
  };
}
