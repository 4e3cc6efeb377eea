import { grown, Rows } from '../../math/buffers.ts';
import { KdTree } from '../../math/kd-tree.ts';
import type { Metric } from '../../math/metric.ts';
import { NO_NODE, type Sink } from '../base/sink.ts';

/** In high dimension an exact search would read nearly every node. */
const NEAREST_EFFORT = 320;

/** The start tree and the goal tree. A node's parent always has a lower number. */
export class Forest {
  readonly states: Rows;
  private parents = new Int32Array(256);
  private groups = new Uint8Array(256);
  private severed = new Uint8Array(256);
  private readonly indexes: readonly KdTree[];
  private readonly isAttached = (node: number): boolean => !this.severed[node];

  constructor(
    metric: Metric,
    private readonly sink: Sink | null,
  ) {
    this.states = new Rows(metric.size);
    this.indexes = [new KdTree(metric, NEAREST_EFFORT), new KdTree(metric, NEAREST_EFFORT)];
  }

  get count(): number {
    return this.states.count;
  }

  bytes(): number {
    return (
      this.states.data.byteLength +
      6 * this.parents.length +
      this.indexes[0].bytes() +
      this.indexes[1].bytes()
    );
  }

  add(state: Float64Array, parent: number, group: number): number {
    const node = this.states.add(state);
    if (node === this.parents.length) {
      this.parents = grown(this.parents, node + 1);
      this.groups = grown(this.groups, node + 1);
      this.severed = grown(this.severed, node + 1);
    }
    this.parents[node] = parent;
    this.groups[node] = group;
    this.indexes[group].add(node, state);
    this.sink?.node(state, parent, group);
    return node;
  }

  nearest(group: number, point: Float64Array): number {
    return this.indexes[group].nearest(point, this.isAttached);
  }

  /** The node and its ancestors, root last. */
  lineage(node: number): number[] {
    const nodes: number[] = [];
    for (; node !== NO_NODE; node = this.parents[node]) nodes.push(node);
    return nodes;
  }

  /** Takes a node and all that grew from it out of the search. A root stays. */
  cut(node: number): void {
    const { parents, severed } = this;
    if (parents[node] === NO_NODE) return;
    severed[node] = 1;
    for (let later = node + 1; later < this.count; later++) if (severed[parents[later]]) severed[later] = 1;
    this.sink?.reparent(node, NO_NODE, this.groups[node]);
  }
}
