import { BOX_SIZE, CENTRE, HALF } from './oriented-box.ts';
import { findShells, type Shells } from './shells.ts';
import { ROOT, type TriangleTree } from './triangle-tree.ts';

/** The ray's direction, which no face or edge of a made object shares. */
const [RAY_X, RAY_Y, RAY_Z] = [0.5390862431, 0.3141739877, 0.7814586293];
/** A share of the mesh's radius. It keeps rounding from making a ray miss a flat box. */
const PADDING = 1e-12;

const interiors = new WeakMap<TriangleTree, Interior>();

/**
 * What the closed shells of a mesh enclose. A ray's crossings count with their signs, so that solids that overlap
 * stay solid, and a cavity stays empty.
 */
export class Interior {
  readonly shells: Shells;
  private readonly isEmpty: boolean;
  private readonly oddShells = new Set<number>();
  private winding = 0;

  static of(tree: TriangleTree): Interior {
    const interior = interiors.get(tree) ?? new Interior(tree);
    interiors.set(tree, interior);
    return interior;
  }

  private constructor(private readonly tree: TriangleTree) {
    this.shells = findShells(tree.mesh);
    this.isEmpty = this.shells.closures.every((closure) => closure === 'open');
  }

  /** The point is measured from the tree's centre. */
  contains(point: Float64Array): boolean {
    if (this.isEmpty) return false;
    this.winding = 0;
    if (this.oddShells.size) this.oddShells.clear();
    this.cast(ROOT, point);
    return this.winding !== 0 || this.oddShells.size > 0;
  }

  private cast(node: number, point: Float64Array): void {
    const { tree } = this;
    if (!this.meetsBox(node * BOX_SIZE, point)) return;
    if (tree.isLeaf(node)) return this.count(tree.firstCorner(node), point);
    const child = tree.firstChild(node);
    this.cast(child, point);
    this.cast(child + 1, point);
  }

  private meetsBox(at: number, point: Float64Array): boolean {
    const { boxes, radius } = this.tree;
    const dx = boxes[at + CENTRE] - point[0];
    const dy = boxes[at + CENTRE + 1] - point[1];
    const dz = boxes[at + CENTRE + 2] - point[2];
    let enter = 0;
    let leave = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const row = at + 3 * axis;
      const rate = boxes[row] * RAY_X + boxes[row + 1] * RAY_Y + boxes[row + 2] * RAY_Z;
      const middle = (boxes[row] * dx + boxes[row + 1] * dy + boxes[row + 2] * dz) / rate;
      const half = (boxes[at + HALF + axis] + PADDING * radius) / Math.abs(rate);
      if (middle - half > enter) enter = middle - half;
      if (middle + half < leave) leave = middle + half;
    }
    return enter <= leave;
  }

  private count(corner: number, point: Float64Array): void {
    const { corners, vertices, order } = this.tree;
    const shell = this.shells.shellOf[order[corner / 3]];
    if (shell < 0 || this.shells.closures[shell] === 'open') return;
    // The ray passes through the triangle if it has all three edges on one side, and the triangle lies ahead.
    let sides = 0;
    let ahead = 0;
    for (let i = 0; i < 3; i++) {
      const a = 3 * corners[corner + i];
      const b = 3 * corners[corner + ((i + 1) % 3)];
      const c = 3 * corners[corner + ((i + 2) % 3)];
      const ax = vertices[a] - point[0];
      const ay = vertices[a + 1] - point[1];
      const az = vertices[a + 2] - point[2];
      const bx = vertices[b] - point[0];
      const by = vertices[b + 1] - point[1];
      const bz = vertices[b + 2] - point[2];
      const nx = ay * bz - az * by;
      const ny = az * bx - ax * bz;
      const nz = ax * by - ay * bx;
      sides += Math.sign(nx * RAY_X + ny * RAY_Y + nz * RAY_Z);
      ahead =
        nx * (vertices[c] - point[0]) + ny * (vertices[c + 1] - point[1]) + nz * (vertices[c + 2] - point[2]);
    }
    if (Math.abs(sides) < 3 || sides * ahead <= 0) return;
    if (this.shells.closures[shell] === 'oriented') this.winding += sides / 3;
    else if (!this.oddShells.delete(shell)) this.oddShells.add(shell);
  }
}
