import FlatQueue from 'flatqueue';
import { grown, Rows } from '../../math/buffers.ts';
import { STATE_SIZE, stateDistance } from '../../math/se3.ts';

const NONE = -1;

/** The fields of a node and of an arc. An edge is an arc each way. */
const [FIRST_ARC, LEADER, NODE_GROUP, NODE] = [0, 1, 2, 3];
const [FROM, TO, ARC_GROUP, NEXT_ARC, ARC] = [0, 1, 2, 3, 4];

/** A motion from one node to another, along the submanifold `group`. */
export interface Arc {
  readonly id: number;
  readonly from: number;
  readonly to: number;
  readonly group: number;
}

/** The roadmap G: states, the free motions between them, and which of them are connected. */
export class RoadmapGraph {
  readonly states = new Rows(STATE_SIZE);
  arcCount = 0;

  private nodes = new Int32Array(64 * NODE);
  private arcs = new Int32Array(64 * ARC);
  private costs = new Float64Array(64);
  private readonly here = new Float64Array(STATE_SIZE);
  private readonly there = new Float64Array(STATE_SIZE);

  /** In distances between states, a radian counts as the length `radius`. */
  constructor(private readonly radius: number) {}

  get nodeCount(): number {
    return this.states.count;
  }

  bytes(): number {
    return this.states.data.byteLength + this.nodes.byteLength + this.arcs.byteLength + this.costs.byteLength;
  }

  copy(): RoadmapGraph {
    const copy = new RoadmapGraph(this.radius);
    copy.states.data = this.states.data.slice();
    copy.states.count = this.states.count;
    copy.nodes = this.nodes.slice();
    copy.arcs = this.arcs.slice();
    copy.costs = this.costs.slice();
    copy.arcCount = this.arcCount;
    return copy;
  }

  addNode(state: Float64Array, group: number): number {
    const node = this.states.add(state);
    this.nodes = grown(this.nodes, (node + 1) * NODE);
    this.nodes[node * NODE + FIRST_ARC] = NONE;
    this.nodes[node * NODE + LEADER] = node;
    this.nodes[node * NODE + NODE_GROUP] = group;
    return node;
  }

  groupOf(node: number): number {
    return this.nodes[node * NODE + NODE_GROUP];
  }

  /** It costs no less than the distance between its states, which keeps the heuristic of A* admissible. */
  addEdge(a: number, b: number, group: number, length: number): void {
    const cost = Math.max(length, this.distance(a, b));
    this.addArc(a, b, group, cost);
    this.addArc(b, a, group, cost);
  }

  /** One way only. The cost must be at least the distance between the states. */
  addArc(from: number, to: number, group: number, cost: number): void {
    const arc = this.arcCount++;
    this.arcs = grown(this.arcs, this.arcCount * ARC);
    this.costs = grown(this.costs, this.arcCount);
    const { arcs, nodes } = this;
    arcs[arc * ARC + FROM] = from;
    arcs[arc * ARC + TO] = to;
    arcs[arc * ARC + ARC_GROUP] = group;
    arcs[arc * ARC + NEXT_ARC] = nodes[from * NODE + FIRST_ARC];
    nodes[from * NODE + FIRST_ARC] = arc;
    this.costs[arc] = cost;
    nodes[this.leaderOf(from) * NODE + LEADER] = this.leaderOf(to);
  }

  arc(id: number): Arc {
    const { arcs } = this;
    return { id, from: arcs[id * ARC + FROM], to: arcs[id * ARC + TO], group: arcs[id * ARC + ARC_GROUP] };
  }

  /** Keeps an arc out of later searches. Its nodes still count as joined. */
  cut(arc: number): void {
    this.costs[arc] = Infinity;
  }

  joined(a: number, b: number): boolean {
    return this.leaderOf(a) === this.leaderOf(b);
  }

  /** The cheapest route by A*, or null. */
  route(start: number, goal: number): Arc[] | null {
    const { arcs, nodes, costs } = this;
    const spent = new Float64Array(this.nodeCount).fill(Infinity);
    const reachedBy = new Int32Array(this.nodeCount);
    const closed = new Uint8Array(this.nodeCount);
    const open = new FlatQueue<number>();
    spent[start] = 0;
    for (let node: number | undefined = start; node !== goal; node = open.pop()) {
      if (node === undefined) return null;
      if (closed[node]) continue;
      closed[node] = 1;
      for (let arc = nodes[node * NODE + FIRST_ARC]; arc !== NONE; arc = arcs[arc * ARC + NEXT_ARC]) {
        const next = arcs[arc * ARC + TO];
        if (closed[next] || spent[node] + costs[arc] >= spent[next]) continue;
        spent[next] = spent[node] + costs[arc];
        reachedBy[next] = arc;
        open.push(next, spent[next] + this.distance(next, goal));
      }
    }
    const route: Arc[] = [];
    for (let node = goal; node !== start; node = arcs[reachedBy[node] * ARC + FROM]) {
      route.push(this.arc(reachedBy[node]));
    }
    return route.reverse();
  }

  private distance(a: number, b: number): number {
    return stateDistance(this.states.read(a, this.here), this.states.read(b, this.there), this.radius);
  }

  /** The node that stands for a connected component. */
  private leaderOf(member: number): number {
    const { nodes } = this;
    let node = member;
    for (let leader; (leader = nodes[node * NODE + LEADER]) !== node; node = leader) {
      nodes[node * NODE + LEADER] = nodes[leader * NODE + LEADER];
    }
    return node;
  }
}
