import type { Random } from '../../../math/random.ts';
import { distance, JointSpace, routeLength, type Route } from '../../../path/joint-space.ts';
import { skipCorners } from '../../../path/route-shortener.ts';
import { TreePair } from './tree-pair.ts';

/** When in the whole motion, from 0 to 1, a limb sets out and arrives. */
type Turn = readonly [number, number];

interface LimbPlan {
  readonly variables: readonly number[];
  readonly space: JointSpace;
  readonly search: TreePair;
}

/** The time of each corner, for a route that is run at an even speed during a turn. */
function timesOf(route: Route, [begin, end]: Turn): number[] {
  const pace = (end - begin) / (routeLength(route) || 1);
  const times = [begin];
  for (let i = 1; i < route.length - 1; i++)
    times.push(times[i - 1] + pace * distance(route[i - 1], route[i]));
  return [...times, end];
}

/**
 * Plans each limb of a mechanism as if the others were not there. Two arms that must each find a narrow way then
 * cost the sum of two searches in seven joints, where one search in fourteen costs about their product.
 */
export class LimbSearch {
  private readonly limbs: readonly LimbPlan[];
  private readonly goal: Float64Array;

  constructor(
    whole: JointSpace,
    random: Random,
    private readonly start: Float64Array,
    goal: Float64Array,
  ) {
    this.goal = goal.slice();
    whole.continueAngles(this.goal, start);
    this.limbs = whole.limbs().map(({ variables, space }) => {
      const own = (state: Float64Array): Float64Array => Float64Array.from(variables, (i) => state[i]);
      const search = new TreePair(space, random, own(start));
      search.addGoal(own(goal));
      return { variables, space, search };
    });
  }

  get nodes(): number {
    return this.limbs.reduce((total, { search }) => total + search.nodes, 0);
  }

  get bytes(): number {
    return this.limbs.reduce((total, { search }) => total + search.bytes, 0);
  }

  /** One round. Gives whether every limb has its route. */
  grow(): boolean {
    const waiting = this.limbs.find(({ search }) => !search.route);
    waiting?.search.grow();
    return !waiting;
  }

  /** The limbs' routes run at once, then one after the other in both orders. The limbs may meet on any of them. */
  *combinations(): Generator<Route> {
    const routes = this.limbs.map(({ space, search }) => skipCorners(space, search.route ?? []));
    const inTurn = routes.map((_, i): Turn => [i / routes.length, (i + 1) / routes.length]);
    for (const turns of [routes.map((): Turn => [0, 1]), inTurn, inTurn.toReversed()])
      yield this.combine(routes, turns);
  }

  private combine(routes: readonly Route[], turns: readonly Turn[]): Route {
    const { start, goal } = this;
    const times = routes.map((route, limb) => timesOf(route, turns[limb]));
    return [...new Set(times.flat())]
      .sort((a, b) => a - b)
      .map((time) => {
        // Variables that move no body go straight.
        const state = start.map((value, i) => between(value, goal[i], time));
        routes.forEach((route, limb) => {
          const own = times[limb];
          let edge = 1;
          while (edge < own.length - 1 && own[edge] <= time) edge++;
          const share = (time - own[edge - 1]) / (own[edge] - own[edge - 1]);
          this.limbs[limb].variables.forEach((variable, i) => {
            state[variable] = between(route[edge - 1][i], route[edge][i], share);
          });
        });
        return state;
      });
  }
}

/** Exactly an end, at it and past it. */
function between(from: number, to: number, share: number): number {
  return share < 1 ? from + Math.max(0, share) * (to - from) : to;
}
