import FlatQueue from 'flatqueue';
import type { KdTree } from '../../numeric/kd-tree.ts';
import type { Metric } from '../../numeric/metric.ts';
import type { Random } from '../../numeric/random.ts';
import { NO_ARC, type NeighbourGraph } from './graph.ts';
import { GOAL, START } from './trees.ts';

/** The most that each earlier path nearby adds to an edge's cost, as a share of it. */
const LARGEST_TOLL = 0.4;
/** A path's surroundings reach this share of its length, and are looked up from so many of its waypoints. */
const SURROUNDINGS = 0.1;
const LOOKOUTS = 24;
const WALKS_PER_SLICE = 24;

/** Finds good routes through the graph that differ from those tried before, by a toll on well-trodden nodes. */
export class Detours {
  private readonly trodden: { readonly lookouts: Float64Array[]; readonly radius: number }[] = [];

  constructor(
    private readonly graph: NeighbourGraph,
    private readonly indexes: readonly KdTree[],
    private readonly metric: Metric,
    private readonly random: Random,
  ) {}

  avoid(path: Float64Array): void {
    const { width } = this.graph.states;
    const last = path.length / width - 1;
    const lookouts = Array.from({ length: LOOKOUTS }, (_, i) => {
      const at = width * Math.round(((i + 0.5) / LOOKOUTS) * last);
      return path.slice(at, at + width);
    });
    this.trodden.push({ lookouts, radius: SURROUNDINGS * this.metric.pathLength(path) });
  }

  /** A* over the nodes that exist when it begins. An edge is walked only when the search would take it. */
  *find(): Generator<void, number[]> {
    const { graph } = this;
    const count = graph.nodeCount;
    const tolls = this.tolls();
    const reached = new Float64Array(count).fill(Infinity);
    const arrivals = new Int32Array(count).fill(NO_ARC);
    const queue = new FlatQueue<number>();
    const through = (arc: number): number => {
      const [from, to] = [graph.head(arc ^ 1), graph.head(arc)];
      return reached[from] + graph.bound(arc) * (1 + (tolls[from] + tolls[to]) / 2);
    };
    const consider = (arc: number): void => {
      const node = graph.head(arc);
      if (node >= count || reached[node] < Infinity || graph.bound(arc) === Infinity) return;
      queue.push(arc, through(arc) + graph.leastCost(node, GOAL));
    };
    const settle = (node: number, cost: number): void => {
      reached[node] = cost;
      for (let arc = graph.firstArc(node); arc !== NO_ARC; arc = graph.nextArc(arc)) consider(arc);
    };
    settle(START, 0);
    let walks = 0;
    for (let arc; reached[GOAL] === Infinity && (arc = queue.pop()) !== undefined;) {
      const node = graph.head(arc);
      if (reached[node] < Infinity) continue;
      if (!graph.isWalked(arc)) {
        graph.costOf(arc);
        if (++walks % WALKS_PER_SLICE === 0) yield;
      }
      if (graph.bound(arc) === Infinity) continue;
      arrivals[node] = arc;
      settle(node, through(arc));
    }
    const route: number[] = [];
    for (let arc = arrivals[GOAL]; arc !== NO_ARC; arc = arrivals[graph.head(arc ^ 1)]) route.push(arc);
    return route.reverse();
  }

  private tolls(): Float64Array {
    const tolls = new Float64Array(this.graph.nodeCount);
    const charged = new Int32Array(tolls.length).fill(-1);
    this.trodden.forEach(({ lookouts, radius }, path) => {
      const toll = LARGEST_TOLL * this.random.next();
      for (const lookout of lookouts) {
        for (const index of this.indexes) {
          for (let i = index.within(lookout, radius) - 1; i >= 0; i--) {
            const node = index.found[i];
            if (charged[node] !== path) tolls[node] += toll;
            charged[node] = path;
          }
        }
      }
    });
    return tolls;
  }
}
