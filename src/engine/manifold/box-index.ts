// Many boxes as data: a tree of bounds for each set of variables that boxes name.
import type { Variable } from '../problem/problem.ts';
import type { Box } from '../problem/system.ts';
import { turnOf } from '../problem/units.ts';

const LEAF = 4;

/** Boxes that name the same variables. Node i has the children 2i + 1 and 2i + 2, and each holds half of its boxes. */
class BoxTree {
  private readonly variables: number[];
  /** For each side, its variable's period, or 0. */
  private readonly periods: number[];
  private readonly boxes: Box[];
  /** Low and high for each side, of each box and of each node. */
  private readonly sides: Float64Array;
  private readonly bounds: Float64Array;
  private readonly from: Float64Array;
  private readonly to: Float64Array;

  /** The sides of every box are in the order of their variables. */
  constructor(boxes: readonly Box[], variables: readonly Variable[]) {
    this.variables = boxes[0].sides.map(({ variable }) => variable);
    this.periods = this.variables.map((i) => (variables[i].angle ? turnOf(variables[i]) : 0));
    this.boxes = [...boxes];
    const width = 2 * this.variables.length;
    this.bounds = new Float64Array(width * (2 << (32 - Math.clz32(Math.ceil(boxes.length / LEAF)))));
    this.split(0, 0, boxes.length);
    this.sides = Float64Array.from(
      this.boxes.flatMap(({ sides }) => sides.flatMap(({ low, high }) => [low, high])),
    );
    [this.from, this.to] = [new Float64Array(width / 2), new Float64Array(width / 2)];
  }

  /** A box that the segment meets. Its ends stand in the array at two indices. */
  find(states: Float64Array, fromAt: number, toAt: number): Box | undefined {
    const { variables, from, to } = this;
    for (let k = 0; k < variables.length; k++) {
      from[k] = states[fromAt + variables[k]];
      to[k] = states[toAt + variables[k]];
    }
    return this.search(0, 0, this.boxes.length);
  }

  private split(node: number, first: number, end: number): void {
    const part = this.boxes.slice(first, end);
    let [widest, spread] = [0, 0];
    this.variables.forEach((_, k) => {
      let [low, high, least, most] = [Infinity, -Infinity, Infinity, -Infinity];
      for (const { sides } of part) {
        [low, high] = [Math.min(low, sides[k].low), Math.max(high, sides[k].high)];
        [least, most] = [Math.min(least, middleOf(sides[k])), Math.max(most, middleOf(sides[k]))];
      }
      this.bounds.set([low, high], 2 * (node * this.variables.length + k));
      if (most - least > spread) [widest, spread] = [k, most - least];
    });
    if (end - first <= LEAF) return;
    part.sort((a, b) => middleOf(a.sides[widest]) - middleOf(b.sides[widest]));
    part.forEach((box, i) => (this.boxes[first + i] = box));
    this.split(2 * node + 1, first, (first + end) >> 1);
    this.split(2 * node + 2, (first + end) >> 1, end);
  }

  private search(node: number, first: number, end: number): Box | undefined {
    const width = 2 * this.variables.length;
    if (!this.meets(this.bounds, node * width, 0, 0, 1)) return undefined;
    if (end - first > LEAF) {
      const middle = (first + end) >> 1;
      return this.search(2 * node + 1, first, middle) ?? this.search(2 * node + 2, middle, end);
    }
    for (let i = first; i < end; i++) if (this.meets(this.sides, i * width, 0, 0, 1)) return this.boxes[i];
    return undefined;
  }

  /** The slab test from side `k` on, for the part of the segment between two shares of it. */
  private meets(sides: Float64Array, at: number, k: number, enter: number, exit: number): boolean {
    if (k === this.variables.length) return true;
    const [a, b, period] = [this.from[k], this.to[k], this.periods[k]];
    const [low, high] = [sides[at + 2 * k], sides[at + 2 * k + 1]];
    if (period && high - low > period) return this.meets(sides, at, k + 1, enter, exit);
    // A side on an angle repeats every turn.
    const lastTurn = period ? Math.floor((Math.max(a, b) - low) / period) : 0;
    for (let turn = period ? Math.ceil((Math.min(a, b) - high) / period) : 0; turn <= lastTurn; turn++) {
      const [near, far] = [low + turn * period, high + turn * period];
      if (!(Math.max(a, b) > near && Math.min(a, b) < far)) continue;
      const [atNear, atFar] = [(near - a) / (b - a), (far - a) / (b - a)];
      const [from, to] = [Math.max(enter, Math.min(atNear, atFar)), Math.min(exit, Math.max(atNear, atFar))];
      if (from < to && this.meets(sides, at, k + 1, from, to)) return true;
    }
    return false;
  }
}

function middleOf({ low, high }: Box['sides'][number]): number {
  const middle = (low + high) / 2;
  return Number.isFinite(middle) ? middle : ([low, high].find(Number.isFinite) ?? 0);
}

/** Finds the box that a point or a segment meets, exactly, in about logarithmic time. */
export class BoxIndex {
  /** What the last successful search found. */
  last: Box;
  private readonly trees: BoxTree[];

  constructor(
    boxes: readonly Box[],
    private readonly variables: readonly Variable[],
  ) {
    const groups = new Map<string, Box[]>();
    for (const box of boxes) {
      const sides = box.sides.toSorted((a, b) => a.variable - b.variable);
      const key = sides.map(({ variable }) => variable).join();
      if (!groups.get(key)?.push({ ...box, sides })) groups.set(key, [{ ...box, sides }]);
    }
    this.trees = [...groups.values()].map((group) => new BoxTree(group, variables));
    this.last = boxes[0];
  }

  /** The ends stand in the array at two indices, which are equal for a point. */
  meets(states: Float64Array, fromAt: number, toAt: number): boolean {
    for (const tree of this.trees) {
      const box = tree.find(states, fromAt, toAt);
      if (!box) continue;
      this.last = box;
      return true;
    }
    return false;
  }

  /** For a point in the last box: its depth below the nearest face. That face's inward normal is written too. */
  depth(states: Float64Array, at: number, inwardAt: number): number {
    let [least, axis, sign] = [Infinity, 0, 0];
    for (const side of this.last.sides) {
      const { variable, low, high } = side;
      const period = this.variables[variable].angle ? turnOf(this.variables[variable]) : 0;
      const x =
        states[at + variable] -
        (period && period * Math.round((states[at + variable] - middleOf(side)) / period));
      const depth = Math.min(x - low, high - x);
      if (depth < least) [least, axis, sign] = [depth, variable, x - low < high - x ? 1 : -1];
    }
    states[inwardAt + axis] = sign;
    return least;
  }
}
