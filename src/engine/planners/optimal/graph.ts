import { grown, Rows } from '../../math/buffers.ts';
import type { Cost } from '../../path/cost.ts';
import type { LocalPlanner } from '../../path/local-planner.ts';

export const NO_ARC = -1;

/** What is known of an edge. From 0 on, the number of the edge's stored trail. */
const UNWALKED = -2;
const WALKED = -1;

/**
 * The nodes V and edges E of Algorithm 1. Edge e is the two arcs 2e and 2e + 1, so `arc ^ 1` is the way back.
 * Edges are lazy: each has a lower bound for a cost until somebody needs the true one.
 */
export class NeighbourGraph {
  readonly states: Rows;
  edgeCount = 0;
  /** How many edges had to be walked. */
  walks = 0;

  private firstArcs = new Int32Array(64);
  private nextArcs = new Int32Array(128);
  private heads = new Int32Array(128);
  private costs = new Float64Array(64);
  private knowledge = new Int32Array(64);
  /** The inner waypoints of edges that a walk between their ends would not repeat. */
  private readonly trails: Rows;
  private readonly trailStarts = [0];
  private readonly point: Float64Array;

  constructor(
    private readonly localPlanner: LocalPlanner,
    private readonly cost: Cost,
  ) {
    const { size } = localPlanner.manifold;
    this.states = new Rows(size);
    this.trails = new Rows(size);
    this.point = new Float64Array(size);
  }

  get nodeCount(): number {
    return this.states.count;
  }

  bytes(): number {
    const { states, trails, firstArcs, nextArcs, heads, costs, knowledge } = this;
    const arrays = [states.data, trails.data, firstArcs, nextArcs, heads, costs, knowledge];
    return arrays.reduce((total, array) => total + array.byteLength, 4 * this.trailStarts.length);
  }

  addNode(points: Float64Array, at: number): number {
    const node = this.states.add(points, at);
    this.firstArcs = grown(this.firstArcs, node + 1);
    this.firstArcs[node] = NO_ARC;
    return node;
  }

  /** Adds an edge without looking at it, and gives its arc from `from` to `to`. */
  addEdge(from: number, to: number): number {
    const edge = this.edgeCount++;
    if (edge === this.costs.length) {
      this.costs = grown(this.costs, edge + 1);
      this.knowledge = grown(this.knowledge, edge + 1);
      this.heads = grown(this.heads, 2 * edge + 2);
      this.nextArcs = grown(this.nextArcs, 2 * edge + 2);
    }
    this.costs[edge] = this.leastCost(from, to);
    this.knowledge[edge] = UNWALKED;
    this.link(2 * edge, from, to);
    this.link(2 * edge + 1, to, from);
    return 2 * edge;
  }

  /** Adds an edge along checked waypoints, of which `first` is at `from` and `last` at `to`. */
  addTrail(from: number, to: number, points: Float64Array, first: number, last: number): number {
    const arc = this.addEdge(from, to);
    for (let i = first + 1; i < last; i++) this.trails.add(points, i * this.point.length);
    this.costs[arc >> 1] = this.cost.along(points, first, last);
    this.knowledge[arc >> 1] = this.trailStarts.push(this.trails.count) - 2;
    return arc;
  }

  /** Takes back the edge that was added last. */
  dropNewestEdge(): void {
    const arc = 2 * --this.edgeCount;
    this.firstArcs[this.heads[arc]] = this.nextArcs[arc + 1];
    this.firstArcs[this.heads[arc + 1]] = this.nextArcs[arc];
  }

  firstArc(node: number): number {
    return this.firstArcs[node];
  }

  nextArc(arc: number): number {
    return this.nextArcs[arc];
  }

  /** The node that the arc leads to. */
  head(arc: number): number {
    return this.heads[arc];
  }

  /** The heuristic: no path between the two nodes costs less. */
  leastCost(from: number, to: number): number {
    const { data, width } = this.states;
    return (
      this.cost.leastRate * this.localPlanner.manifold.metric.distance(data, data, from * width, to * width)
    );
  }

  isWalked(arc: number): boolean {
    return this.knowledge[arc >> 1] !== UNWALKED;
  }

  /** The true cost if the edge has been walked, or else a lower bound. */
  bound(arc: number): number {
    return this.costs[arc >> 1];
  }

  /** The true cost, which is infinite if the edge is blocked. */
  costOf(arc: number): number {
    const edge = arc >> 1;
    if (this.knowledge[edge] === UNWALKED) {
      const { trail } = this.localPlanner;
      this.walks++;
      this.knowledge[edge] = WALKED;
      this.costs[edge] = this.trace(edge) ? this.cost.along(trail.data, 0, trail.count - 1) : Infinity;
    }
    return this.costs[edge];
  }

  cut(arc: number): void {
    this.costs[arc >> 1] = Infinity;
  }

  /** Continues a path that ends at the arc's tail with the waypoints up to its head. Angles stay continuous. */
  follow(arc: number, path: Rows): void {
    const edge = arc >> 1;
    const stored = this.knowledge[edge];
    if (stored < 0) this.trace(edge);
    const { data, count } = stored < 0 ? this.localPlanner.trail : this.trails;
    const first = stored < 0 ? 1 : this.trailStarts[stored];
    const last = (stored < 0 ? count - 1 : this.trailStarts[stored + 1]) - 1;
    for (let i = first; i <= last; i++) this.append(path, data, arc & 1 ? first + last - i : i);
    this.append(path, this.states.data, this.heads[arc]);
  }

  private append(path: Rows, source: Float64Array, row: number): void {
    const { periods, size } = this.localPlanner.manifold.metric;
    const at = path.add(source, row * size) * size;
    for (let i = at; i < at + size; i++) {
      if (periods[i - at])
        path.data[i] -= periods[i - at] * Math.round((path.data[i] - path.data[i - size]) / periods[i - at]);
    }
  }

  private trace(edge: number): boolean {
    const { states, heads } = this;
    this.localPlanner.begin(states.data, heads[2 * edge + 1] * states.width);
    return this.localPlanner.walkTo(states.read(heads[2 * edge], this.point));
  }

  private link(arc: number, from: number, to: number): void {
    this.heads[arc] = to;
    this.nextArcs[arc] = this.firstArcs[from];
    this.firstArcs[from] = arc;
  }
}
