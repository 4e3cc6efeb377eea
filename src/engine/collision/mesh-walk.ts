import { IDENTITY, POSE_SIZE } from '../math/pose.ts';
import { ORIGIN } from '../math/vector3.ts';
import { Collider } from './collider.ts';
import { Interior } from './mesh/interior.ts';
import { TreeWalker, type LeafVisitor } from './mesh/tree-walker.ts';
import type { TriangleTree } from './mesh/triangle-tree.ts';
import { WORLD } from './shape.ts';

/** The search between convex solids that walks build on, and whose fields hold the question and the answer. */
export interface ConvexSearch {
  enough: number;
  tolerance: number;
  gap: number;
  readonly normal: Float64Array;
  search(a: Collider, b: Collider): void;
  measureAlong(a: Collider, b: Collider, direction: Float64Array): void;
}

const scratchTriangle = (): Collider =>
  new Collider({ shape: { type: 'hull', points: [ORIGIN, ORIGIN, ORIGIN] }, pose: IDENTITY, frame: WORLD });

/** Writes the pose of b as seen from a. */
function relate({ pose: a }: Collider, { pose: b }: Collider, out: Float64Array): void {
  for (let row = 0; row < 3; row++) {
    const x = a[row];
    const y = a[3 + row];
    const z = a[6 + row];
    for (let i = 0; i < 3; i++) out[3 * row + i] = x * b[i] + y * b[3 + i] + z * b[6 + i];
    out[9 + row] = x * (b[9] - a[9]) + y * (b[10] - a[10]) + z * (b[11] - a[11]);
  }
}

/** Makes `triangle` a leaf of its owner's tree. A convex solid is its own leaf. */
function leafOf(triangle: Collider, owner: Collider, leaf: number): Collider {
  const { tree } = owner;
  const { corners } = triangle;
  if (!tree || !corners) return owner;
  const first = tree.firstCorner(leaf);
  for (let corner = 0; corner < 3; corner++) {
    const vertex = 3 * tree.corners[first + corner];
    for (let i = 0; i < 3; i++) corners[3 * corner + i] = tree.vertices[vertex + i];
  }
  return triangle;
}

/** Meets the triangles of a mesh that come near another collider, or near its triangles. */
export abstract class MeshWalk implements LeafVisitor {
  private readonly triangles = [scratchTriangle(), scratchTriangle()];
  private readonly relative = new Float64Array(POSE_SIZE);
  private readonly halfWidths = new Float64Array(3);
  private readonly point = new Float64Array(3);
  private a = this.triangles[0];
  private b = this.triangles[1];

  meet(leafA: number, leafB: number): void {
    const { a, b, triangles } = this;
    this.measureLeaves(leafOf(triangles[0], a, leafA), leafOf(triangles[1], b, leafB));
  }

  /** A triangle, and a triangle or a convex solid, whose boxes were not passed over. */
  protected abstract measureLeaves(first: Collider, second: Collider): void;

  /** `tree` is that of a. What is passed over has been set on the walker. */
  protected walk(a: Collider, tree: TriangleTree, b: Collider): void {
    this.a = a;
    this.b = b;
    b.coreHalfWidths(this.halfWidths, 0);
    relate(a, b, this.relative);
    for (let i = 0; i < POSE_SIZE; i++) {
      this.triangles[0].pose[i] = a.pose[i];
      this.triangles[1].pose[i] = b.pose[i];
    }
    TreeWalker.shared().walk(tree, b.tree ?? this.halfWidths, this.relative, this);
  }

  /** For colliders whose surfaces are apart. */
  protected isEitherInside(a: Collider, b: Collider): boolean {
    return this.encloses(a, b) || this.encloses(b, a);
  }

  /** Since the surfaces are apart, one point of each of the inner one's pieces decides. */
  private encloses(outer: Collider, inner: Collider): boolean {
    const { tree } = outer;
    if (!tree) return false;
    relate(outer, inner, this.relative);
    if (!inner.tree) return this.holds(tree, inner.corners, 0);
    const { seeds } = Interior.of(inner.tree).shells;
    return seeds.some((seed) => this.holds(tree, inner.corners, 3 * seed));
  }

  /** Tests a corner of the inner collider, or its centre if it has none. */
  private holds(tree: TriangleTree, corners: Float64Array | null, at: number): boolean {
    const { relative, point } = this;
    for (let row = 0; row < 3; row++) {
      point[row] = relative[9 + row];
      for (let i = 0; corners && i < 3; i++) point[row] += relative[3 * row + i] * corners[at + i];
      if (Math.abs(point[row]) > tree.size[row] / 2) return false;
    }
    return Interior.of(tree).contains(point);
  }
}
