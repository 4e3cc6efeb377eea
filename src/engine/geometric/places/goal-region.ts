import type { Manifold } from '../../manifold/manifold.ts';
import type { Random } from '../../math/random.ts';
import { addScaled, norm } from '../../math/vectors.ts';
import type { Place } from '../../problem/system.ts';
import { turnOf } from '../../problem/units.ts';
import { PlaceSolver } from './place-solver.ts';

/** How an attempt ended: short of the place, there but in an obstacle, or there and free. */
export type Outcome = 'missed' | 'blocked' | 'free';

/** A state is pulled towards a better one at most so often, first by this share of the size, and until it moves less than this many δ. */
const PULLS = { most: 6, first: 0.15, leastGain: 0.1 };

/** The states at any one of several places: a goal, or a via point. */
export class GoalRegion {
  readonly solvers: readonly PlaceSolver[];

  /** `size` is about the radius of the region that matters. */
  constructor(
    places: readonly Place[],
    readonly manifold: Manifold,
    private readonly size: number,
  ) {
    this.solvers = places.map((place) => new PlaceSolver(place, manifold));
  }

  contains(state: Float64Array, slack = 1): boolean {
    return this.solvers.some((solver) => solver.holds(state, slack));
  }

  /** The places take turns. Each is tried from the anchor first, and then from near it and from anywhere. */
  attempt(turn: number, anchor: Float64Array, random: Random, state: Float64Array): Outcome {
    const round = Math.floor(turn / this.solvers.length);
    const share = round && (round % 2 ? random.next() : Infinity);
    this.manifold.kernel.system.variables.forEach(({ min, max, angle }, i) => {
      const half = (max - min) / 2;
      const spread = half && share * (round % 4 === 1 ? half : Math.min(half, this.size));
      state[i] = angle
        ? anchor[i] + Math.min(spread, half) * random.between(-1, 1)
        : random.between(Math.max(min, anchor[i] - spread), Math.min(max, anchor[i] + spread));
    });
    return this.project(this.solverAt(turn), state);
  }

  solverAt(turn: number): PlaceSolver {
    return this.solvers[turn % this.solvers.length];
  }

  /** The same free state with every joint that can turn more than once taken the near way round from the anchor. */
  unwound(state: Float64Array, anchor: Float64Array): Float64Array {
    const { variables } = this.manifold.kernel.system;
    const near = state.slice();
    variables.forEach((variable, i) => {
      if (variable.angle) near[i] += turnOf(variable) * Math.round((anchor[i] - state[i]) / turnOf(variable));
    });
    for (const i of this.solverOf(state).turning) {
      const turn = turnOf(variables[i]);
      const turns = (to: number): number => (to - state[i]) / turn;
      const [least, most] = [Math.ceil(turns(variables[i].min)), Math.floor(turns(variables[i].max))];
      near[i] += turn * Math.min(most, Math.max(least, Math.round(turns(anchor[i]))));
    }
    return near.every((value, i) => value === state[i]) || this.manifold.isFree(near) ? near : state.slice();
  }

  /** A free state of the same place as `member`, by projection from `point`. */
  projected(point: Float64Array, member: Float64Array): Float64Array | null {
    const state = point.slice();
    return this.project(this.solverOf(member), state) === 'free' ? state : null;
  }

  /** Slides a free state along its place, towards `aim`, while that lowers its cost. */
  improved(
    state: Float64Array,
    aim: (state: Float64Array) => Float64Array,
    cost: (state: Float64Array) => number,
  ): Float64Array {
    const { metric, delta } = this.manifold;
    const solver = this.solverOf(state);
    const pull = new Float64Array(state.length);
    let least = cost(state);
    // A long pull would mostly lead off the place, and perhaps to another branch, so pulls grow only as they succeed.
    for (let left = PULLS.most, longest = PULLS.first * this.size; left > 0; left--) {
      metric.difference(state, aim(state), pull);
      const next = state.slice();
      const length = Math.min(longest, norm(pull));
      addScaled(next, length / norm(pull) || 0, pull);
      const isThere = solver.reach(next);
      if (isThere && metric.distance(state, next) < PULLS.leastGain * delta) break;
      const isBetter = isThere && cost(next) < least && this.manifold.admit(next);
      if (isBetter) [state, least] = [next, cost(next)];
      longest = length * (isBetter ? 2 : 0.5);
    }
    return state;
  }

  private project(solver: PlaceSolver, state: Float64Array): Outcome {
    if (!solver.reach(state)) return 'missed';
    return this.manifold.admit(state) ? 'free' : 'blocked';
  }

  private solverOf(state: Float64Array): PlaceSolver {
    const { solvers } = this;
    return (solvers.length > 1 && solvers.find((solver) => solver.holds(state))) || solvers[0];
  }
}
