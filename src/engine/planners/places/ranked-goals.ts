import type { GoalSampler } from '../base/planner.ts';
import type { StatePool } from './state-pool.ts';

/** Seeds beyond one for each place, before a search begins. */
export const FIRST_DRAWS = 8;
/** Later draws grow with the root of the search's effort, once that has passed a size at which easy searches end. */
const DRAWS = { perRoot: 2, afterEffort: 100, perCall: 4 };
/** The effort after which a search takes goal states that are twice as far as the nearest, or more if that is very near. */
const PATIENCE = 1000;

/** How a leg prefers one end to another. */
export interface Preference {
  /** About the length of the whole way through this state. */
  readonly cost: (state: Float64Array) => number;
  /** A point towards which that cost falls. */
  readonly aim: (state: Float64Array) => Float64Array;
}

/**
 * Hands out goal states, best first. A search joins whichever it meets first, so a far one is held back until
 * the search has had time for the near ones. An optimal planner compares them itself, and gets all.
 */
export class RankedGoals implements GoalSampler {
  private readonly waiting: { readonly state: Float64Array; readonly cost: number }[] = [];
  private seen = 0;
  private calls = 0;
  private laterDraws = 0;
  private handedOut = 0;
  private leastCost = Infinity;

  constructor(
    readonly pool: StatePool,
    private readonly from: Float64Array,
    private readonly preference: Preference,
    /** About the radius of the region that matters. */
    private readonly size: number,
    private readonly isOptimal: boolean,
  ) {}

  /** Draws until there is a state to begin with, and gives it. */
  *open(): Generator<void, Float64Array> {
    const { pool, from } = this;
    const places = pool.stage.region.solvers.length;
    for (let turn = 0; turn < places || pool.draws < places + FIRST_DRAWS || !pool.states.length; turn++) {
      pool.draw(from, turn < places ? turn : undefined);
      if (turn % (2 * FIRST_DRAWS) === 2 * FIRST_DRAWS - 1) yield;
    }
    this.rankNewStates();
    const state = this.improved(this.waiting.splice(-1)[0].state);
    this.leastCost = this.preference.cost(state);
    return state;
  }

  next(nodes: number): Float64Array | null {
    const effort = nodes + this.calls++;
    const due = DRAWS.perRoot * Math.sqrt(Math.max(0, effort - DRAWS.afterEffort));
    for (let i = 0; i < DRAWS.perCall && this.laterDraws < due; i++, this.laterDraws++)
      this.pool.draw(this.from);
    this.rankNewStates();
    const best = this.waiting.at(-1);
    const horizon = this.leastCost + ((this.leastCost + this.size) * effort) / PATIENCE;
    if (!best || (best.cost > horizon && !this.isOptimal)) return null;
    this.waiting.pop();
    // An obstacle may stand before the nearest state of a branch, so others are handed out as they are.
    return this.isOptimal && this.handedOut++ % 2 === 0 ? this.improved(best.state) : best.state;
  }

  nearest(point: Float64Array, member: Float64Array): Float64Array | null {
    const { region } = this.pool.stage;
    const distance = (state: Float64Array): number => region.manifold.metric.distance(point, state);
    const projected = region.projected(point, member);
    const seed = projected && distance(projected) < distance(member) ? projected : member;
    const state = region.improved(seed, () => point, distance);
    return state === member ? null : state;
  }

  private improved(state: Float64Array): Float64Array {
    const { preference } = this;
    return this.pool.stage.region.improved(state, preference.aim, preference.cost);
  }

  private rankNewStates(): void {
    const { states } = this.pool;
    if (this.seen === states.length) return;
    for (const state of states.slice(this.seen))
      this.waiting.push({ state, cost: this.preference.cost(state) });
    this.seen = states.length;
    this.waiting.sort((a, b) => b.cost - a.cost);
  }
}
