import type { Metric } from '../../math/metric.ts';
import type { Random } from '../../math/random.ts';
import type { GoalSampler } from '../base/planner.ts';
import type { NeighbourGraph } from './graph.ts';

/** How many nodes of each new best route look for a nearer end. */
const LOOKS = 4;
/** A nearer end must save this share of the whole way to be worth a node. */
const LEAST_SAVING = 2e-4;

/** Slides the end of the best route along a goal region. Samples alone would close in on its nearest point slowly. */
export class EndSlider {
  private route: readonly number[] = [];
  private looksLeft = 0;

  constructor(
    private readonly graph: NeighbourGraph,
    private readonly metric: Metric,
    private readonly goals: GoalSampler,
    private readonly random: Random,
  ) {}

  follow(route: readonly number[]): void {
    this.route = route;
    this.looksLeft = Math.min(LOOKS, route.length);
  }

  /** A node of the route, and a goal state that is nearer to it than the route's end. */
  propose(): { readonly from: number; readonly goal: Float64Array } | null {
    const { graph, route, metric } = this;
    if (this.looksLeft-- <= 0) return null;
    const stateOf = (node: number): Float64Array => graph.states.read(node, new Float64Array(metric.size));
    const from = graph.head(route[this.looksLeft ? this.random.below(route.length) : route.length - 1] ^ 1);
    const [start, point, end] = [graph.head(route[0] ^ 1), from, graph.head(route[route.length - 1])].map(
      stateOf,
    );
    const goal = this.goals.nearest(point, end);
    const saving = goal ? metric.distance(point, end) - metric.distance(point, goal) : 0;
    return goal && saving > LEAST_SAVING * metric.distance(start, end) ? { from, goal } : null;
  }
}
