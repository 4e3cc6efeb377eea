import { grown, Rows } from '../../math/buffers.ts';
import { GOAL_TREE, NO_NODE, START_TREE, type Sink } from '../base/sink.ts';
import { NO_ARC, type NeighbourGraph } from './graph.ts';

/** The first two nodes. Each has the number of the group that grows from it. */
export const START = START_TREE;
export const GOAL = GOAL_TREE;

/** A watcher gets every so many waypoints of an edge, which is enough to draw it on the surface. */
const VIA_STRIDE = 2;

/** P and C of Algorithm 1: for each node of the graph, the way to its root and what that costs. */
export class Trees {
  /** Infinite for a node that no tree reaches. */
  costs = new Float64Array(64);
  /** From each node to its parent. */
  parentArcs = new Int32Array(64);
  groups = new Uint8Array(64);
  rewires = 0;

  /** For the watcher: nodes that changed since the last `report`. */
  private readonly changed = new Set<number>();
  private readonly via: Rows;

  constructor(
    private readonly graph: NeighbourGraph,
    private readonly sink: Sink | null,
  ) {
    this.via = new Rows(graph.states.width);
  }

  bytes(): number {
    return this.costs.byteLength + this.parentArcs.byteLength + this.groups.byteLength;
  }

  addRoot(node: number, group: number): void {
    this.makeRoom(node);
    this.parentArcs[node] = NO_ARC;
    this.groups[node] = group;
    this.sink?.node(this.stateOf(node), NO_NODE, group);
  }

  /** Takes in the graph's newest node, which the arc leads to from its parent. */
  addLeaf(arc: number): void {
    const node = this.graph.head(arc);
    this.makeRoom(node);
    this.inherit(arc);
    this.sink?.node(this.stateOf(node), this.parentOf(node), this.groups[node], this.viaOf(node));
  }

  /** Makes the arc's tail the parent of its head, or passes on a change if it is that already. */
  attach(arc: number): void {
    const node = this.graph.head(arc);
    const [parentArc, group] = [this.parentArcs[node], this.groups[node]];
    this.inherit(arc);
    if (parentArc !== (arc ^ 1)) this.rewires++;
    if (this.sink && (parentArc !== (arc ^ 1) || group !== this.groups[node])) this.changed.add(node);
  }

  /** Takes a node and its descendants out of their tree. */
  detach(top: number): void {
    const { graph } = this;
    const subtree = [top];
    for (const node of subtree) {
      for (let arc = graph.firstArc(node); arc !== NO_ARC; arc = graph.nextArc(arc)) {
        if (this.leadsToChild(arc)) subtree.push(graph.head(arc));
      }
      this.costs[node] = Infinity;
      this.parentArcs[node] = NO_ARC;
      if (this.sink) this.changed.add(node);
    }
  }

  /** Blocks an edge, and detaches what hung from it. */
  cut(arc: number): void {
    this.graph.cut(arc);
    for (const way of [arc, arc ^ 1]) if (this.leadsToChild(way)) this.detach(this.graph.head(way));
  }

  leadsToChild(arc: number): boolean {
    return this.parentArcs[this.graph.head(arc)] === (arc ^ 1);
  }

  /** The arcs from a node up to its root. */
  climb(node: number): number[] {
    const arcs: number[] = [];
    for (; this.parentArcs[node] !== NO_ARC; node = this.parentOf(node)) arcs.push(this.parentArcs[node]);
    return arcs;
  }

  /** The arcs from its root down to a node. */
  descend(node: number): number[] {
    return this.climb(node)
      .map((arc) => arc ^ 1)
      .reverse();
  }

  /** Tells the watcher how the trees differ from when it last heard. */
  report(): void {
    if (!this.sink) return;
    for (const node of this.changed) {
      this.sink.reparent(node, this.parentOf(node), this.groups[node], this.viaOf(node));
    }
    this.changed.clear();
  }

  private makeRoom(node: number): void {
    this.costs = grown(this.costs, node + 1);
    this.parentArcs = grown(this.parentArcs, node + 1);
    this.groups = grown(this.groups, node + 1);
  }

  private inherit(arc: number): void {
    const [node, parent] = [this.graph.head(arc), this.graph.head(arc ^ 1)];
    this.costs[node] = this.costs[parent] + this.graph.bound(arc);
    this.parentArcs[node] = arc ^ 1;
    this.groups[node] = this.groups[parent];
  }

  private parentOf(node: number): number {
    return this.parentArcs[node] === NO_ARC ? NO_NODE : this.graph.head(this.parentArcs[node]);
  }

  private stateOf(node: number): Float64Array {
    const { data, width } = this.graph.states;
    return data.subarray(node * width, (node + 1) * width);
  }

  private viaOf(node: number): Float64Array | undefined {
    const { via } = this;
    if (this.parentArcs[node] === NO_ARC) return undefined;
    via.count = 0;
    via.add(this.stateOf(this.parentOf(node)));
    this.graph.follow(this.parentArcs[node] ^ 1, via);
    const last = via.count - 1;
    via.count = 0;
    for (let i = VIA_STRIDE; i < last; i += VIA_STRIDE) via.add(via.data, i * via.width);
    return via.count ? via.filled() : undefined;
  }
}
