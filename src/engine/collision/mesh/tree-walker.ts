import { Memory } from '../../wasm/memory.ts';
import { instantiate } from '../../wasm/module.ts';
import { BOX_SIZE, CENTRE, HALF } from './oriented-box.ts';
import { ROOT, type TriangleTree } from './triangle-tree.ts';
import {
  BOX,
  BOX_BYTES,
  compileWalk,
  QUERY,
  QUERY_BYTES,
  type WalkFunctions,
  type WalkImports,
} from './walk-kernel.ts';

/** A share of the lengths involved that is well above what the 32-bit test of two boxes can lose. */
const ROUNDING = 2 ** -19;
/** Past this, the copies of all trees are dropped, since some belong to meshes that are long gone. */
const MOST_BYTES = 64 << 20;
/** A convex solid counts as a tree of one leaf, which stands here. */
const LONE_BOX = QUERY_BYTES;
const FIRST_FREE = LONE_BOX + BOX_BYTES;

export interface LeafVisitor {
  meet(first: number, second: number): void;
}

/** Goes down two trees together, nearer boxes first. Its memory holds a copy of the boxes that walks have reached. */
export class TreeWalker {
  private static instance: TreeWalker | undefined;

  private readonly memory = new Memory(FIRST_FREE);
  private readonly functions: WalkFunctions;
  private floats = new Float32Array(this.memory.raw.buffer);
  private roots = new WeakMap<TriangleTree, number>();
  private end = FIRST_FREE;
  private first: TriangleTree | null = null;
  private second: TriangleTree | null = null;
  private visitor: LeafVisitor | null = null;

  static shared(): TreeWalker {
    return (TreeWalker.instance ??= new TreeWalker());
  }

  private constructor() {
    const imports: WalkImports = {
      split: (box, isSecond) => this.split(box, (isSecond ? this.second : this.first) as TriangleTree),
      meet: (first, second) => this.visitor?.meet(first, second),
    };
    this.functions = instantiate(compileWalk(), this.memory, { ...imports }) as WalkFunctions;
    this.write(LONE_BOX, Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0), ROOT, true);
  }

  /** The least distance between the boxes that the last walk passed over for being beyond the cutoff. */
  get skipped(): number {
    return Math.sqrt(this.floats[QUERY.skipped.offset >> 2]);
  }

  /** Passes over boxes that are farther apart than this. A negative distance passes over all. */
  setCutoff(distance: number): void {
    this.floats[QUERY.squaredCutoff.offset >> 2] = distance * Math.abs(distance) * (1 + ROUNDING);
  }

  /** Also passes over boxes that, at their present speed, stay more than `room` apart for this long. */
  setSpan(span: number, room: number): void {
    this.floats[QUERY.span.offset >> 2] = span * (1 + ROUNDING);
    this.floats[QUERY.room.offset >> 2] = room * (1 + ROUNDING);
  }

  /** The angular velocity, and the velocity at the origin, in the first tree's frame. */
  setTwist(twist: Float64Array, isSecondMoving: boolean): void {
    const at = QUERY.twist.offset >> 2;
    for (let i = 0; i < 6; i++) this.floats[at + (i < 3 ? i : i + 1)] = twist[i];
    this.memory.ints[QUERY.isSecondMoving.offset >> 2] = Number(isSecondMoving);
  }

  /** `second` may be the half-widths of one box. `relative` is its pose in the frame of the first. */
  walk(
    first: TriangleTree,
    second: TriangleTree | Float64Array,
    relative: Float64Array,
    visitor: LeafVisitor,
  ): void {
    if (this.end > MOST_BYTES) [this.end, this.roots] = [FIRST_FREE, new WeakMap()];
    const isLone = second instanceof Float64Array;
    const firstRoot = this.rootOf(first);
    const secondRoot = isLone ? LONE_BOX : this.rootOf(second);
    const { floats } = this;
    let lengths = first.radius + (isLone ? 0 : second.radius);
    for (let row = 0; row < 3; row++) {
      const at = (QUERY.relative.offset >> 2) + row;
      for (let column = 0; column < 3; column++) floats[at + 4 * column] = relative[3 * row + column];
      floats[at + 12] = relative[9 + row];
      if (isLone) floats[((LONE_BOX + BOX.half.offset) >> 2) + row] = second[row];
      lengths += Math.abs(relative[9 + row]) + (isLone ? second[row] : 0);
    }
    floats[QUERY.allowance.offset >> 2] = ROUNDING * lengths;
    floats[QUERY.skipped.offset >> 2] = Infinity;
    this.first = first;
    this.second = isLone ? null : second;
    this.visitor = visitor;
    this.functions.walk(firstRoot, secondRoot);
    this.first = this.second = this.visitor = null;
  }

  private rootOf(tree: TriangleTree): number {
    let root = this.roots.get(tree);
    if (root === undefined) this.roots.set(tree, (root = this.copy(tree, ROOT)));
    return root;
  }

  private split(box: number, tree: TriangleTree): void {
    const child = tree.firstChild(this.memory.ints[(box + BOX.node.offset) >> 2]);
    const address = this.copy(tree, child);
    this.copy(tree, child + 1);
    this.memory.ints[(box + BOX.child.offset) >> 2] = address;
  }

  private copy(tree: TriangleTree, node: number): number {
    const address = this.end;
    this.memory.reserve((this.end += BOX_BYTES));
    if (this.floats.buffer !== this.memory.ints.buffer)
      this.floats = new Float32Array(this.memory.raw.buffer);
    this.write(address, tree.boxes, node, tree.isLeaf(node));
    return address;
  }

  private write(address: number, boxes: Float64Array, node: number, isLeaf: boolean): void {
    const { floats, memory } = this;
    const from = node * BOX_SIZE;
    const pose = (address + BOX.pose.offset) >> 2;
    const rows = (address + BOX.rows.offset) >> 2;
    for (let i = 0; i < 3; i++) {
      for (let axis = 0; axis < 3; axis++)
        floats[pose + 4 * axis + i] = floats[rows + 4 * i + axis] = boxes[from + 3 * axis + i];
      floats[pose + 12 + i] = boxes[from + CENTRE + i];
      floats[((address + BOX.half.offset) >> 2) + i] = boxes[from + HALF + i];
    }
    memory.ints[(address + BOX.child.offset) >> 2] = 0;
    memory.ints[(address + BOX.isLeaf.offset) >> 2] = Number(isLeaf);
    memory.ints[(address + BOX.node.offset) >> 2] = node;
  }
}

/** Does on loading what would otherwise slow down the first query. */
export function prepareForWalks(tree: TriangleTree): void {
  TreeWalker.shared();
  tree.prepare();
}
