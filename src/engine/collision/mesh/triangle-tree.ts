import { grown } from '../../math/buffers.ts';
import { IDENTITY } from '../../math/pose.ts';
import { triple, type Vector3 } from '../../math/vector3.ts';
import { BOX_SIZE, BoxFitter, CENTRE, HALF } from './oriented-box.ts';
import { Splitter } from './splitter.ts';
import { extentOfPoints, transformed, type TriangleMesh } from './triangle-mesh.ts';

export const ROOT = 0;

/** A split by position that leaves less than this share on one side would make the tree too deep. */
const LEAST_SHARE = 1 / 64;

const PREPARED_PIECES = 256;

const trees = new WeakMap<TriangleMesh, TriangleTree>();

/**
 * A tree of oriented boxes over a mesh, after Gottschalk, Lin and Manocha's "OBBTree". A small node is split when a
 * query first looks into it, so a dense mesh costs most where something comes near. The tree is the same in any order.
 */
export class TriangleTree {
  /** The mesh's box along its own axes. All else is measured from its centre. */
  readonly centre: Vector3;
  readonly size: Vector3;
  readonly radius: number;
  readonly vertices: Float64Array;
  /** Three vertex numbers for each triangle, sorted so that each node holds a run of them. */
  readonly corners: Uint32Array;
  /** The place of each triangle in the mesh. */
  readonly order: Uint32Array;
  /** Replaced as the tree grows. */
  boxes = new Float64Array(BOX_SIZE);
  /** Where `support` leaves the start of its vertex. */
  farthest = 0;

  /** For each node: its first corner, the end of its corners, and its first child or 0. */
  private nodes = new Int32Array(3);
  private count = 1;
  private height = NaN;
  private readonly fitter: BoxFitter;
  private readonly splitter: Splitter;

  static of(mesh: TriangleMesh): TriangleTree {
    const tree = trees.get(mesh) ?? new TriangleTree(mesh);
    trees.set(mesh, tree);
    return tree;
  }

  private constructor(readonly mesh: TriangleMesh) {
    const { low, high } = extentOfPoints(mesh.vertices);
    this.centre = triple((i) => (low[i] + high[i]) / 2);
    this.size = triple((i) => high[i] - low[i]);
    const { vertices } = transformed(mesh, [...IDENTITY.slice(0, 9), ...this.centre.map((x) => -x)]);
    let square = 0;
    for (let at = 0; at < vertices.length; at += 3) {
      square = Math.max(square, vertices[at] ** 2 + vertices[at + 1] ** 2 + vertices[at + 2] ** 2);
    }
    this.radius = Math.sqrt(square);
    this.vertices = vertices;
    this.corners = mesh.triangles.slice();
    this.order = new Uint32Array(mesh.triangles.length / 3).map((_, i) => i);
    this.fitter = new BoxFitter(vertices, this.corners);
    this.splitter = new Splitter(vertices, this.corners, this.order);
    this.nodes[1] = this.corners.length;
    this.boxes.set([...IDENTITY, ...this.size.map((side) => side / 2)]);
  }

  /** A leaf holds one triangle. */
  isLeaf(node: number): boolean {
    return this.nodes[3 * node + 1] - this.nodes[3 * node] === 3;
  }

  firstCorner(node: number): number {
    return this.nodes[3 * node];
  }

  /** The second child follows the first. */
  firstChild(node: number): number {
    return this.nodes[3 * node + 2] || this.split(node);
  }

  /** Splits the large nodes now, so that the first query need not. */
  prepare(node = ROOT): void {
    if (this.nodes[3 * node + 1] - this.nodes[3 * node] <= Math.max(3, this.corners.length / PREPARED_PIECES))
      return;
    const child = this.firstChild(node);
    this.prepare(child);
    this.prepare(child + 1);
  }

  /** Finds the vertex that lies farthest along a direction. */
  support(x: number, y: number, z: number): void {
    this.height = -Infinity;
    this.climb(ROOT, x, y, z);
  }

  private climb(node: number, x: number, y: number, z: number): void {
    if (this.isLeaf(node)) {
      const { vertices, corners } = this;
      for (let i = 0; i < 3; i++) {
        const at = 3 * corners[this.firstCorner(node) + i];
        const height = x * vertices[at] + y * vertices[at + 1] + z * vertices[at + 2];
        if (height <= this.height) continue;
        this.height = height;
        this.farthest = at;
      }
      return;
    }
    const child = this.firstChild(node);
    const first = this.top(child, x, y, z);
    const second = this.top(child + 1, x, y, z);
    if (Math.max(first, second) > this.height) this.climb(first > second ? child : child + 1, x, y, z);
    if (Math.min(first, second) > this.height) this.climb(first > second ? child + 1 : child, x, y, z);
  }

  private top(node: number, x: number, y: number, z: number): number {
    const { boxes } = this;
    const at = node * BOX_SIZE;
    let top = x * boxes[at + CENTRE] + y * boxes[at + CENTRE + 1] + z * boxes[at + CENTRE + 2];
    for (let axis = 0; axis < 3; axis++) {
      const row = at + 3 * axis;
      top += boxes[at + HALF + axis] * Math.abs(x * boxes[row] + y * boxes[row + 1] + z * boxes[row + 2]);
    }
    return top;
  }

  private split(node: number): number {
    const child = this.count;
    this.count += 2;
    const nodes = (this.nodes = grown(this.nodes, 3 * this.count));
    const boxes = (this.boxes = grown(this.boxes, BOX_SIZE * this.count));
    const [first, end] = [nodes[3 * node], nodes[3 * node + 1]];
    let middle = this.splitter.partition(boxes, node * BOX_SIZE, first, end);
    if (Math.min(middle - first, end - middle) <= LEAST_SHARE * (end - first)) {
      middle = first + 3 * Math.floor((end - first) / 6);
    }
    nodes.set([first, middle, 0, middle, end, 0], 3 * child);
    for (const each of [child, child + 1]) {
      boxes.copyWithin(each * BOX_SIZE, node * BOX_SIZE, (node + 1) * BOX_SIZE);
      this.fitter.fit(boxes, each * BOX_SIZE, nodes[3 * each], nodes[3 * each + 1]);
    }
    return (nodes[3 * node + 2] = child);
  }
}
