import FlatQueue from 'flatqueue';
import { grown } from '../../math/buffers.ts';
import type { GoalNodes } from './goal-nodes.ts';
import { NO_ARC, type NeighbourGraph } from './graph.ts';
import { GOAL, START, type Trees } from './trees.ts';

/** Takes the first item, if its priority is below the limit. */
export function popBelow(queue: FlatQueue<number>, limit: number): number | undefined {
  return (queue.peekValue() ?? Infinity) < limit ? queue.pop() : undefined;
}

/** Algorithm 2: spreads each improvement through both trees, most promising node first, as LPA* does. */
export class Rewiring {
  /** l: the cost of the best route through the graph. */
  best = Infinity;

  /** Where the best route crosses from one tree to the other. */
  private bridge = NO_ARC;
  private readonly queue = new FlatQueue<number>();
  /** A node is queued again when its key falls, and this tells its stale entries from the live one. */
  private waiting = new Uint8Array(64);
  private readonly candidates = new FlatQueue<number>();

  constructor(
    private readonly graph: NeighbourGraph,
    private readonly trees: Trees,
    private readonly goals: GoalNodes,
    private readonly expired: () => boolean,
  ) {}

  /** Algorithm 1, lines 20 to 28. Edges are walked cheapest bound first, and only while one could win. */
  chooseParent(node: number): void {
    const { graph, trees, candidates } = this;
    const { costs } = trees;
    candidates.clear();
    for (let arc = graph.firstArc(node); arc !== NO_ARC; arc = graph.nextArc(arc)) {
      const bound = costs[graph.head(arc)] + graph.bound(arc);
      if (bound < costs[node]) candidates.push(arc, bound);
    }
    for (let arc; (arc = popBelow(candidates, costs[node])) !== undefined && !this.expired();) {
      if (costs[graph.head(arc)] + graph.costOf(arc) < costs[node]) trees.attach(arc ^ 1);
    }
    this.enqueue(node);
  }

  enqueue(node: number): void {
    this.waiting = grown(this.waiting, node + 1);
    this.waiting[node] = 1;
    this.queue.push(node, this.estimate(node));
  }

  propagate(): void {
    const { queue, waiting } = this;
    for (let node; (node = queue.pop()) !== undefined;) {
      if (!waiting[node]) continue;
      waiting[node] = 0;
      this.expand(node, this.estimate(node) < this.best);
    }
  }

  /** After a cut: forgets the best route, and looks for any that is cheaper than `bound`. */
  restart(bound: number): void {
    this.best = bound;
    this.bridge = NO_ARC;
    for (let node = 0; node < this.graph.nodeCount; node++) {
      if (this.trees.costs[node] < Infinity) this.enqueue(node);
    }
    this.propagate();
  }

  /** PathInGraph: the arcs from the start to the goal. */
  route(): number[] {
    const { graph, trees } = this;
    const arc = trees.groups[graph.head(this.bridge)] === GOAL ? this.bridge : this.bridge ^ 1;
    return [...trees.descend(graph.head(arc ^ 1)), arc, ...trees.climb(graph.head(arc))];
  }

  private estimate(node: number): number {
    const { trees, goals, graph } = this;
    return (
      trees.costs[node] +
      (trees.groups[node] === START ? goals.leastCost(node) : graph.leastCost(node, START))
    );
  }

  /** A node that cannot be on a better path only updates its children, which keeps the trees true. */
  private expand(node: number, isPromising: boolean): void {
    const { graph, trees } = this;
    const { costs, groups } = trees;
    const own = costs[node];
    for (let arc = graph.firstArc(node); arc !== NO_ARC; arc = graph.nextArc(arc)) {
      const other = graph.head(arc);
      const bound = own + graph.bound(arc);
      const crosses = groups[other] !== groups[node];
      if (trees.leadsToChild(arc)) {
        if (crosses || bound !== costs[other]) this.improve(arc);
        continue;
      }
      if (!isPromising || !(bound < costs[other] || (crosses && bound + costs[other] < this.best))) continue;
      if (!graph.isWalked(arc) && this.expired()) continue;
      const reached = own + graph.costOf(arc);
      if (reached < costs[other]) this.improve(arc);
      // The trees must meet half-way, or the bridge would later find both its ends in one tree.
      else if (costs[other] + graph.bound(arc) < own) return this.improve(arc ^ 1);
      else if (crosses && reached + costs[other] < this.best) {
        this.best = reached + costs[other];
        this.bridge = arc;
      }
    }
  }

  private improve(arc: number): void {
    this.trees.attach(arc);
    this.enqueue(this.graph.head(arc));
  }
}
