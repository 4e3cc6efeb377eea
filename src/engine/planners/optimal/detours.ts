import FlatQueue from 'flatqueue';
import type { KdTree } from '../../math/kd-tree.ts';
import type { Metric } from '../../math/metric.ts';
import type { Random } from '../../math/random.ts';
import type { GoalNodes } from './goal-nodes.ts';
import { NO_ARC, type NeighbourGraph } from './graph.ts';
import { START } from './trees.ts';

/** The most that each earlier path nearby adds to an edge's cost, as a share of it. */
const LARGEST_TOLL = 0.4;
/** A path's surroundings reach this share of its length, and are looked up from so many of its waypoints. */
const SURROUNDINGS = 0.1;
const LOOKOUTS = 12;
/** The work between pauses, where settling a node counts 1. */
const SLICE = 400;
const WALK_WORK = 16;

/** The state of one A* search. It queues arcs, not nodes, since any arc may yet turn out to be blocked. */
class TolledSearch {
  private readonly queue = new FlatQueue<number>();
  private readonly isSettled: Uint8Array;
  /** The cheapest way to each node by walked edges. */
  private readonly reached: Float64Array;
  private readonly arrivals: Int32Array;
  /** The goal that was settled first. */
  private end: number | undefined;

  constructor(
    private readonly graph: NeighbourGraph,
    private readonly goals: GoalNodes,
    private readonly tolls: Float64Array,
  ) {
    this.isSettled = new Uint8Array(tolls.length);
    this.reached = new Float64Array(tolls.length).fill(Infinity);
    this.arrivals = new Int32Array(tolls.length).fill(NO_ARC);
    this.settle(START, 0);
  }

  /** The most promising arc to a node that is not settled, until a goal is. */
  next(): number | undefined {
    if (this.end !== undefined) return undefined;
    const { graph, queue } = this;
    let arc = queue.pop();
    while (arc !== undefined && (this.isSettled[graph.head(arc)] || graph.bound(arc) === Infinity))
      arc = queue.pop();
    return arc;
  }

  consider(arc: number): void {
    const { graph, reached } = this;
    const node = graph.head(arc);
    const cost = this.costBy(arc);
    if (!(cost < reached[node])) return;
    if (graph.isWalked(arc)) reached[node] = cost;
    this.queue.push(arc, cost + this.goals.leastCost(node));
  }

  take(arc: number): void {
    this.arrivals[this.graph.head(arc)] = arc;
    this.settle(this.graph.head(arc), this.costBy(arc));
  }

  route(): number[] {
    const { arrivals, graph } = this;
    const route: number[] = [];
    for (let arc = arrivals[this.end ?? START]; arc !== NO_ARC; arc = arrivals[graph.head(arc ^ 1)])
      route.push(arc);
    return route.reverse();
  }

  private costBy(arc: number): number {
    const { graph, tolls } = this;
    const from = graph.head(arc ^ 1);
    return this.reached[from] + graph.bound(arc) * (1 + (tolls[from] + tolls[graph.head(arc)]) / 2);
  }

  private settle(node: number, cost: number): void {
    const { graph, isSettled } = this;
    this.reached[node] = cost;
    isSettled[node] = 1;
    if (this.goals.has(node)) this.end = node;
    for (let arc = graph.firstArc(node); arc !== NO_ARC; arc = graph.nextArc(arc)) {
      const other = graph.head(arc);
      if (other < isSettled.length && !isSettled[other]) this.consider(arc);
    }
  }
}

/** Finds good routes through the graph that differ from those tried before, by a toll on well-trodden nodes. */
export class Detours {
  private readonly trodden: { readonly lookouts: Float64Array[]; readonly radius: number }[] = [];

  constructor(
    private readonly graph: NeighbourGraph,
    private readonly goals: GoalNodes,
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
    const search = new TolledSearch(graph, this.goals, this.tolls());
    let work = 0;
    for (let arc; (arc = search.next()) !== undefined;) {
      work += graph.isWalked(arc) ? 1 : WALK_WORK;
      if (graph.isWalked(arc)) search.take(arc);
      else if (graph.costOf(arc) < Infinity) search.consider(arc);
      if (work < SLICE) continue;
      work = 0;
      yield;
    }
    return search.route();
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
