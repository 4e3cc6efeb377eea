import type { GeometricProblem } from '../../../manifold/geometric.ts';
import type { Manifold } from '../../../manifold/manifold.ts';
import { addScaled, copy, norm } from '../../../numeric/vectors.ts';
import { NO_NODE, type Sink } from '../../sink.ts';
import { NONE, SEVERED, type Arena } from './arena.ts';

/** An edge is drawn through a point of the manifold about this often, in units of δ. */
const DRAWN_STEP = 3;
const MOST_DRAWN_POINTS = 3;

/** Tells a sink about the nodes that the search has written into its memory. */
export class Narrator {
  private told = 0;
  private readonly state: Float64Array;
  private readonly origin: Float64Array;
  private readonly chord: Float64Array;
  private readonly point: Float64Array;
  private readonly via: Float64Array;

  constructor(
    private readonly problem: GeometricProblem,
    private readonly manifold: Manifold,
    private readonly arena: Arena,
    private readonly sink: Sink,
  ) {
    [this.state, this.origin, this.chord, this.point] = [1, 2, 3, 4].map(
      () => new Float64Array(manifold.size),
    );
    this.via = new Float64Array(MOST_DRAWN_POINTS * manifold.size);
  }

  catchUp(): void {
    const { manifold, arena } = this;
    const { ints } = manifold.memory;
    for (
      let node = ints[arena.first.index] + this.told * arena.node.size;
      node < ints[arena.end.index];
      node += arena.node.size
    ) {
      const parent = ints[(node + arena.parent.offset) / 4];
      manifold.read(node, this.state);
      if (parent === NONE) this.sink.node(this.state, NO_NODE, this.treeOf(node));
      else this.sink.node(this.state, this.numberOf(parent), this.treeOf(node), this.curveFrom(parent));
      this.told++;
    }
  }

  cut(node: number): void {
    this.sink.reparent(this.numberOf(node), NO_NODE, this.treeOf(node));
  }

  private numberOf(node: number): number {
    return (node - this.manifold.memory.ints[this.arena.first.index]) / this.arena.node.size;
  }

  private treeOf(node: number): number {
    return this.manifold.memory.ints[(node + this.arena.tree.offset) / 4] & ~SEVERED;
  }

  /** Strides are long, so their chords would sink below the surface. */
  private curveFrom(parent: number): Float64Array | undefined {
    const { manifold, origin, chord, point } = this;
    manifold.metric.difference(manifold.read(parent, origin), this.state, chord);
    const count = Math.min(MOST_DRAWN_POINTS, Math.floor(norm(chord) / (DRAWN_STEP * manifold.delta)));
    for (let i = 0; i < count; i++) {
      copy(point, origin);
      addScaled(point, (i + 1) / (count + 1), chord);
      this.problem.manifold.project(point);
      this.via.set(point, i * point.length);
    }
    return count ? this.via.subarray(0, count * point.length) : undefined;
  }
}
