import type { Manifold } from '../../../manifold/manifold.ts';
import { addScaled, copy, norm } from '../../../math/vectors.ts';
import { NO_NODE, type Sink } from '../../base/sink.ts';
import { NONE } from './arena.ts';
import type { Trees } from './trees.ts';

/** An edge is drawn through a point of the manifold about this often, in units of δ. */
const DRAWN_STEP = 3;
const MOST_DRAWN_POINTS = 3;

/** Tells a sink about the nodes that the search has written into its memory. */
export class Reporter {
  private untold: number;
  private readonly state: Float64Array;
  private readonly origin: Float64Array;
  private readonly chord: Float64Array;
  private readonly point: Float64Array;
  private readonly via: Float64Array;

  /** Projections for drawing are done in `spare`, so that they cannot disturb the search in `manifold`. */
  constructor(
    private readonly spare: Manifold,
    private readonly manifold: Manifold,
    private readonly trees: Trees,
    private readonly sink: Sink,
  ) {
    this.untold = trees.first;
    [this.state, this.origin, this.chord, this.point] = [1, 2, 3, 4].map(
      () => new Float64Array(manifold.size),
    );
    this.via = new Float64Array(MOST_DRAWN_POINTS * manifold.size);
  }

  catchUp(): void {
    const { trees, state, sink } = this;
    for (; this.untold < trees.end; this.untold += trees.nodeBytes) {
      const [parent, tree] = [trees.parentOf(this.untold), trees.treeOf(this.untold)];
      this.manifold.read(this.untold, state);
      if (parent === NONE) sink.node(state, NO_NODE, tree);
      else sink.node(state, trees.numberOf(parent), tree, this.curveFrom(parent));
    }
  }

  cut(node: number): void {
    this.sink.reparent(this.trees.numberOf(node), NO_NODE, this.trees.treeOf(node));
  }

  /** Strides are long, so their chords would sink below the surface. */
  private curveFrom(parent: number): Float64Array | undefined {
    const { manifold, origin, chord, point } = this;
    manifold.metric.difference(manifold.read(parent, origin), this.state, chord);
    const count = Math.min(MOST_DRAWN_POINTS, Math.floor(norm(chord) / (DRAWN_STEP * manifold.delta)));
    for (let i = 0; i < count; i++) {
      copy(point, origin);
      addScaled(point, (i + 1) / (count + 1), chord);
      this.spare.project(point);
      this.via.set(point, i * point.length);
    }
    return count ? this.via.subarray(0, count * point.length) : undefined;
  }
}
