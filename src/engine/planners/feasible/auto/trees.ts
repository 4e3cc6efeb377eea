import type { Manifold } from '../../../manifold/manifold.ts';
import { NONE, SEVERED, type Arena } from './arena.ts';

/** The search's two trees as JavaScript sees them: records in the kernel's memory, known by address. */
export class Trees {
  readonly nodeBytes: number;

  constructor(
    private readonly manifold: Manifold,
    private readonly arena: Arena,
    /** The address of the start's node. The goal's follows it. */
    readonly first: number,
    roots: readonly Float64Array[],
  ) {
    this.nodeBytes = arena.node.size;
    const { ints } = manifold.memory;
    ints[arena.first.index] = ints[arena.end.index] = first;
    roots.forEach((root, tree) => this.addRoot(root, tree));
  }

  addRoot(state: Float64Array, tree: number): number {
    const { manifold, arena, end: node } = this;
    manifold.memory.reserve(node + this.nodeBytes);
    const { ints } = manifold.memory;
    manifold.write(node, state);
    ints[(node + arena.parent.offset) >> 2] = NONE;
    ints[this.treeIndex(node)] = tree;
    ints[arena.end.index] = node + this.nodeBytes;
    return node;
  }

  /** The address after the last node. */
  get end(): number {
    return this.manifold.memory.ints[this.arena.end.index];
  }

  numberOf(node: number): number {
    return (node - this.first) / this.nodeBytes;
  }

  parentOf(node: number): number {
    return this.manifold.memory.ints[(node + this.arena.parent.offset) >> 2];
  }

  treeOf(node: number): number {
    return this.manifold.memory.ints[this.treeIndex(node)] & ~SEVERED;
  }

  /** The node and its ancestors, root last. */
  lineage(node: number): number[] {
    const nodes: number[] = [];
    for (; node !== NONE; node = this.parentOf(node)) nodes.push(node);
    return nodes;
  }

  /** Takes a node and all that grew from it out of the search. */
  sever(node: number): void {
    const { ints } = this.manifold.memory;
    ints[this.treeIndex(node)] |= SEVERED;
    for (let later = node + this.nodeBytes, { end } = this; later < end; later += this.nodeBytes) {
      ints[this.treeIndex(later)] |= ints[this.treeIndex(this.parentOf(later))] & SEVERED;
    }
  }

  private treeIndex(node: number): number {
    return (node + this.arena.tree.offset) >> 2;
  }
}
