import { IDENTITY, POSE_SIZE } from '../math/pose.ts';
import { ORIGIN } from '../math/vector3.ts';
import { Collider } from './collider.ts';
import { Interior } from './mesh/interior.ts';
import { BOX_SIZE, CENTRE, HALF, placeBox, squaredGap } from './mesh/oriented-box.ts';
import { ROOT, type TriangleTree } from './mesh/triangle-tree.ts';
import { WORLD } from './shape.ts';

/** The search between convex solids that this one builds on, and whose fields hold the question and the answer. */
interface ConvexSearch {
  enough: number;
  tolerance: number;
  gap: number;
  readonly normal: Float64Array;
  search(a: Collider, b: Collider): void;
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

/** Makes `triangle` a leaf of the tree, where its owner stands. */
function loadTriangle(triangle: Collider, owner: Collider, tree: TriangleTree, leaf: number): Collider {
  const { corners } = triangle;
  const first = tree.firstCorner(leaf);
  for (let i = 0; corners && i < 9; i++) {
    corners[i] = tree.vertices[3 * tree.corners[first + Math.floor(i / 3)] + (i % 3)];
  }
  for (let i = 0; i < POSE_SIZE; i++) triangle.pose[i] = owner.pose[i];
  return triangle;
}

const girth = (boxes: Float64Array, node: number): number =>
  boxes[node * BOX_SIZE + HALF] + boxes[node * BOX_SIZE + HALF + 1] + boxes[node * BOX_SIZE + HALF + 2];

/** The distance from a mesh's triangles to any collider, or a bound on it from below, as `Proximity` promises. */
export class MeshProximity {
  private readonly triangles = [scratchTriangle(), scratchTriangle()];
  private readonly relative = new Float64Array(POSE_SIZE);
  private readonly placed = new Float64Array(BOX_SIZE);
  /** A convex solid counts as a tree of one leaf, with this box. */
  private readonly core = Float64Array.from([...IDENTITY, 0, 0, 0]);
  private readonly normal = new Float64Array(3);
  private readonly point = new Float64Array(3);
  /** The least gap of the leaves that were measured, and the least bound of the boxes that were passed over. */
  private nearest = NaN;
  private skipped = NaN;
  /** Boxes that are farther apart than this need no look. */
  private cutoff = NaN;
  /** The gap between the convex hulls. */
  private floor = NaN;
  private enough = NaN;

  constructor(private readonly convex: ConvexSearch) {}

  /** `tree` is that of a. The convex search holds the broad phase's answer, and is given this one. */
  measure(a: Collider, tree: TriangleTree, b: Collider): void {
    const { convex } = this;
    if (!a.isDense && !b.isDense) convex.search(a, b);
    if (convex.gap > convex.enough) return;
    this.floor = convex.gap;
    this.cutoff = this.enough = convex.enough;
    this.nearest = this.skipped = Infinity;
    for (let i = 0; i < 3; i++) this.normal[i] = convex.normal[i];
    b.coreHalfWidths(this.core, HALF);
    relate(a, b, this.relative);
    this.descend(a, tree, ROOT, b, ROOT);
    convex.enough = this.enough;
    convex.gap = Math.max(this.floor, Math.min(this.nearest, this.skipped));
    for (let i = 0; i < 3; i++) convex.normal[i] = this.normal[i];
    if (convex.gap > 0 && !(this.floor > 0) && (this.encloses(a, b) || this.encloses(b, a))) convex.gap = 0;
  }

  private descend(a: Collider, tree: TriangleTree, nodeA: number, b: Collider, nodeB: number): void {
    const other = b.tree && !b.tree.isLeaf(nodeB) ? b.tree : null;
    if (!other && tree.isLeaf(nodeA)) return this.measureLeaves(a, tree, nodeA, b, nodeB);
    const splitsB = other && (tree.isLeaf(nodeA) || girth(other.boxes, nodeB) > girth(tree.boxes, nodeA));
    const childA = splitsB ? nodeA : tree.firstChild(nodeA);
    const childB = splitsB ? other.firstChild(nodeB) : nodeB;
    const [stepA, stepB] = splitsB ? [0, 1] : [1, 0];
    const first = this.rank(tree, childA, b, childB);
    const second = this.rank(tree, childA + stepA, b, childB + stepB);
    for (let turn = 0; turn < 2; turn++) {
      const side = second < first ? 1 - turn : turn;
      const bound = Math.max(Math.max(side ? second : first, 0) - b.margin, this.floor);
      if (bound > this.cutoff) this.skipped = Math.min(this.skipped, bound);
      else this.descend(a, tree, childA + side * stepA, b, childB + side * stepB);
    }
  }

  /** A bound on the distance between two nodes' boxes. If they overlap it is negative, and lower the nearer their centres. */
  private rank({ boxes }: TriangleTree, nodeA: number, b: Collider, nodeB: number): number {
    const { placed } = this;
    const at = nodeA * BOX_SIZE;
    placeBox(this.relative, b.tree ? b.tree.boxes : this.core, nodeB * BOX_SIZE, placed);
    const square = Math.max(squaredGap(boxes, at, placed, 0), squaredGap(placed, 0, boxes, at));
    if (square > 0) return Math.sqrt(square);
    let apart = 1;
    for (let i = CENTRE; i < HALF; i++) apart += Math.abs(boxes[at + i] - placed[i]);
    return -1 / apart;
  }

  private measureLeaves(a: Collider, tree: TriangleTree, leafA: number, b: Collider, leafB: number): void {
    const { convex } = this;
    const first = loadTriangle(this.triangles[0], a, tree, leafA);
    const second = b.tree ? loadTriangle(this.triangles[1], b, b.tree, leafB) : b;
    convex.enough = this.cutoff;
    for (let i = 0; i < 3; i++) convex.normal[i] = this.normal[i];
    convex.search(first, second);
    if (convex.gap > this.cutoff) return void (this.skipped = Math.min(this.skipped, convex.gap));
    this.nearest = convex.gap;
    for (let i = 0; i < 3; i++) this.normal[i] = convex.normal[i];
    this.cutoff = convex.gap > 0 ? Math.min(this.enough, convex.gap * (1 - convex.tolerance)) : -Infinity;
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
