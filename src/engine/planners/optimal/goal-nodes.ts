import { grown } from '../../math/buffers.ts';
import type { NeighbourGraph } from './graph.ts';

/** The nodes of the graph at which a path may end: the goal, or the states drawn from a goal region. */
export class GoalNodes {
  readonly nodes: number[] = [];
  /** The states that a path better than the best could still end at. */
  useful: Float64Array[] = [];

  /** For each node, the least cost to the first so many goals. */
  private leastCosts = new Float64Array(64);
  private goalsSeen = new Int32Array(64);
  private readonly members = new Set<number>();

  constructor(private readonly graph: NeighbourGraph) {}

  add(node: number, state: Float64Array): void {
    this.nodes.push(node);
    this.members.add(node);
    this.useful.push(state);
  }

  has(node: number): boolean {
    return this.members.has(node);
  }

  /** The heuristic: no path from the node to a goal costs less. */
  leastCost(node: number): number {
    const { nodes, graph } = this;
    if (nodes.length === 1) return graph.leastCost(node, nodes[0]);
    const leastCosts = (this.leastCosts = grown(this.leastCosts, node + 1));
    const seen = (this.goalsSeen = grown(this.goalsSeen, node + 1));
    if (!seen[node]) leastCosts[node] = Infinity;
    for (; seen[node] < nodes.length; seen[node]++)
      leastCosts[node] = Math.min(leastCosts[node], graph.leastCost(node, nodes[seen[node]]));
    return leastCosts[node];
  }

  /** Drops the states that fail the test from `useful`, unless that would leave none. */
  prune(isUseful: (state: Float64Array) => boolean): void {
    const kept = this.useful.filter(isUseful);
    if (kept.length) this.useful = kept;
  }
}
