import type { Collider } from './collider.ts';
import { MeshWalk, type ConvexSearch } from './mesh-walk.ts';
import { TreeWalker } from './mesh/tree-walker.ts';
import type { TriangleTree } from './mesh/triangle-tree.ts';

/** The distance from a mesh's triangles to any collider, or a bound on it from below, as `Proximity` promises. */
export class MeshProximity extends MeshWalk {
  private readonly normal = new Float64Array(3);
  /** The least gap of the leaves that were measured, and the least bound of those beyond the cutoff. */
  private nearest = NaN;
  private skipped = NaN;
  /** Boxes that are farther apart than this need no look. */
  private cutoff = NaN;
  /** The gap between the convex hulls. */
  private floor = NaN;
  private enough = NaN;
  /** What the other collider's core is grown by. */
  private rounding = NaN;

  constructor(private readonly convex: ConvexSearch) {
    super();
  }

  /** `tree` is that of a. The convex search holds the broad phase's answer, and is given this one. */
  measure(a: Collider, tree: TriangleTree, b: Collider): void {
    const { convex } = this;
    if (!a.isDense && !b.isDense) convex.search(a, b);
    if (convex.gap > convex.enough) return;
    this.floor = convex.gap;
    this.enough = convex.enough;
    this.nearest = this.skipped = Infinity;
    this.rounding = b.margin;
    for (let i = 0; i < 3; i++) this.normal[i] = convex.normal[i];
    const walker = TreeWalker.shared();
    walker.setSpan(0, Infinity);
    this.setCutoff(this.enough);
    this.walk(a, tree, b);
    convex.enough = this.enough;
    convex.gap = Math.max(this.floor, Math.min(this.nearest, this.skipped, walker.skipped - b.margin));
    for (let i = 0; i < 3; i++) convex.normal[i] = this.normal[i];
    if (convex.gap > 0 && !(this.floor > 0) && this.isEitherInside(a, b)) convex.gap = 0;
  }

  protected measureLeaves(first: Collider, second: Collider): void {
    const { convex } = this;
    convex.enough = this.cutoff;
    for (let i = 0; i < 3; i++) convex.normal[i] = this.normal[i];
    convex.search(first, second);
    if (convex.gap > this.cutoff) return void (this.skipped = Math.min(this.skipped, convex.gap));
    this.nearest = convex.gap;
    for (let i = 0; i < 3; i++) this.normal[i] = convex.normal[i];
    this.setCutoff(convex.gap > 0 ? Math.min(this.enough, convex.gap * (1 - convex.tolerance)) : -Infinity);
  }

  private setCutoff(cutoff: number): void {
    this.cutoff = cutoff;
    TreeWalker.shared().setCutoff(this.floor > cutoff ? -1 : cutoff + this.rounding);
  }
}
