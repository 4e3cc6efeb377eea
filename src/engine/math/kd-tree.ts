import { grown, Rows } from './buffers.ts';
import { wrapAngle, type Metric } from './metric.ts';

const BUCKET = 12;
/** Rebuilding more coordinates at once would hold up a time limit. */
const LARGEST_REBUILD = 20_000;
/** An approximate search skips cells that could not bring the squared distance below this share. */
const WORTH_SEARCHING = 0.9;
const NONE = -1;

/** The fields of a cell in `cells`. A leaf has no axis, and `LOW` heads the list of its points. */
const AXIS = 0;
const LOW = 1;
const HIGH = 2;
const SIZE = 3;
const CELL = 4;

/** A k-d tree that grows point by point. Subtrees that become lopsided are rebuilt, so any order of insertion will do. */
export class KdTree {
  /** After `within`: the ids found, in no order. */
  found = new Int32Array(64);
  /** After `nearest`: the squared distance to what it found. */
  nearestSquared = Infinity;

  private readonly points: Rows;
  private readonly query: Float64Array;
  private ids = new Int32Array(64);
  private nextInLeaf = new Int32Array(64);
  private cells = new Int32Array(16 * CELL);
  private splits = new Float64Array(16);
  /** For each cell, the least and greatest value of each coordinate. Points on a manifold fill little of a cell. */
  private boxes: Float64Array;
  private cellCount = 0;
  private readonly freeCells: number[] = [];
  private pending = new Int32Array(64);
  private pendingGaps = new Float64Array(64);
  private foundCount = 0;

  /** `effort` caps the points and cells that `nearest` compares, which makes it approximate but bounded in high dimension and far from the points. */
  constructor(
    private readonly metric: Metric,
    private readonly effort = Infinity,
  ) {
    this.points = new Rows(metric.size);
    this.query = new Float64Array(metric.size);
    this.boxes = new Float64Array(32 * metric.size);
    this.build(this.newCell(), []);
  }

  get count(): number {
    return this.points.count;
  }

  bytes(): number {
    const arrays = [this.points.data, this.ids, this.nextInLeaf, this.cells, this.splits, this.boxes];
    return arrays.reduce((total, array) => total + array.byteLength, 0);
  }

  add(id: number, point: Float64Array, offset = 0): void {
    const query = this.wrapped(point, offset);
    const index = this.points.add(query);
    if (index === this.ids.length) {
      this.ids = grown(this.ids, index + 1);
      this.nextInLeaf = grown(this.nextInLeaf, index + 1);
    }
    this.ids[index] = id;
    const { cells, splits } = this;
    let cell = 0;
    let lopsided = NONE;
    for (;;) {
      const size = ++cells[cell * CELL + SIZE];
      this.widen(cell, query, 0);
      const axis = cells[cell * CELL + AXIS];
      if (axis === NONE) break;
      const child = cells[cell * CELL + (query[axis] < splits[cell] ? LOW : HIGH)];
      // Checked only at powers of two, which keeps the cost of rebuilding in proportion.
      const due = size >= 8 * BUCKET && size * query.length <= LARGEST_REBUILD && (size & (size - 1)) === 0;
      if (due && lopsided === NONE && cells[child * CELL + SIZE] > 0.85 * size) lopsided = cell;
      cell = child;
    }
    this.nextInLeaf[index] = cells[cell * CELL + LOW];
    cells[cell * CELL + LOW] = index;
    if (lopsided !== NONE) this.rebuild(lopsided);
    else if (cells[cell * CELL + SIZE] % BUCKET === 0) this.rebuild(cell);
  }

  /** The id of the nearest point that `accept` allows, or −1. */
  nearest(point: Float64Array, accept?: (id: number) => boolean): number {
    return this.search(point, Infinity, false, accept);
  }

  /** How many points lie within the radius. Their ids are in `found`. */
  within(point: Float64Array, radius: number): number {
    this.foundCount = 0;
    this.search(point, radius * radius, true);
    return this.foundCount;
  }

  private search(
    point: Float64Array,
    limit: number,
    collect: boolean,
    accept?: (id: number) => boolean,
  ): number {
    const { cells, metric, nextInLeaf, ids } = this;
    const query = this.wrapped(point, 0);
    const data = this.points.data;
    let best = NONE;
    let effort = collect ? Infinity : this.effort;
    const share = effort === Infinity ? 1 : WORTH_SEARCHING;
    this.pending[0] = 0;
    this.pendingGaps[0] = 0;
    for (let waiting = 1; waiting > 0 && (effort > 0 || best === NONE);) {
      const cell = this.pending[--waiting];
      if (this.pendingGaps[waiting] > share * limit) continue;
      if (cells[cell * CELL + AXIS] !== NONE) {
        this.postpone(waiting, cells[cell * CELL + LOW], cells[cell * CELL + HIGH]);
        waiting += 2;
        effort -= 2;
        continue;
      }
      for (let index = cells[cell * CELL + LOW]; index !== NONE; index = nextInLeaf[index], effort--) {
        const squared = metric.squaredDistance(query, data, 0, index * metric.size);
        if (!(squared <= limit)) continue;
        if (collect) this.keep(ids[index]);
        else if (!accept || accept(ids[index])) {
          best = ids[index];
          limit = squared;
        }
      }
    }
    this.nearestSquared = limit;
    return best;
  }

  /** Stacks two cells, the nearer on top. */
  private postpone(at: number, low: number, high: number): void {
    if (at + 2 > this.pending.length) {
      this.pending = grown(this.pending, at + 2);
      this.pendingGaps = grown(this.pendingGaps, at + 2);
    }
    const lowGap = this.squaredGap(low);
    const highGap = this.squaredGap(high);
    const lowOnTop = lowGap < highGap ? 1 : 0;
    this.pending[at + lowOnTop] = low;
    this.pendingGaps[at + lowOnTop] = lowGap;
    this.pending[at + 1 - lowOnTop] = high;
    this.pendingGaps[at + 1 - lowOnTop] = highGap;
  }

  /** From the query to a cell's box. */
  private squaredGap(cell: number): number {
    const { boxes, query } = this;
    const { periods, weights, size } = this.metric;
    let total = 0;
    for (let i = 0, at = 2 * cell * size; i < size; i++, at += 2) {
      let gap = Math.max(boxes[at] - query[i], query[i] - boxes[at + 1], 0);
      // The box's other side may be closer, round the back of an angle.
      if (periods[i]) gap = Math.min(gap, periods[i] - gap - (boxes[at + 1] - boxes[at]));
      gap *= weights[i];
      total += gap * gap;
    }
    return total;
  }

  private widen(cell: number, point: Float64Array, offset: number): void {
    const { boxes } = this;
    const { size } = this.metric;
    for (let i = 0, at = 2 * cell * size; i < size; i++, at += 2) {
      const value = point[offset + i];
      if (value < boxes[at]) boxes[at] = value;
      if (value > boxes[at + 1]) boxes[at + 1] = value;
    }
  }

  private keep(id: number): void {
    if (this.foundCount === this.found.length) this.found = grown(this.found, this.foundCount + 1);
    this.found[this.foundCount++] = id;
  }

  private wrapped(point: Float64Array, offset: number): Float64Array {
    const { query, metric } = this;
    for (let i = 0; i < query.length; i++) {
      query[i] = metric.periods[i] ? wrapAngle(point[offset + i], metric.periods[i]) : point[offset + i];
    }
    return query;
  }

  private newCell(): number {
    const cell = this.freeCells.pop() ?? this.cellCount++;
    this.cells = grown(this.cells, this.cellCount * CELL);
    this.splits = grown(this.splits, this.cellCount);
    this.boxes = grown(this.boxes, 2 * this.cellCount * this.metric.size);
    return cell;
  }

  private rebuild(root: number): void {
    const members: number[] = [];
    const subtree = [root];
    for (const cell of subtree) {
      const low = this.cells[cell * CELL + LOW];
      if (this.cells[cell * CELL + AXIS] !== NONE) subtree.push(low, this.cells[cell * CELL + HIGH]);
      else for (let index = low; index !== NONE; index = this.nextInLeaf[index]) members.push(index);
      if (cell !== root) this.freeCells.push(cell);
    }
    this.build(root, members);
  }

  /** Splits at the mean of the widest coordinate until the leaves are small. */
  private build(cell: number, members: number[]): void {
    const { data, width } = this.points;
    const box = 2 * cell * width;
    for (let i = 0; i < 2 * width; i++) this.boxes[box + i] = i % 2 ? -Infinity : Infinity;
    for (const index of members) this.widen(cell, data, index * width);
    if (members.length < BUCKET) return this.makeLeaf(cell, members);
    const spread = (i: number): number =>
      (this.boxes[box + 2 * i + 1] - this.boxes[box + 2 * i]) * this.metric.weights[i];
    let axis = 0;
    for (let i = 1; i < width; i++) if (spread(i) > spread(axis)) axis = i;
    const split = members.reduce((total, index) => total + data[index * width + axis], 0) / members.length;
    const lower = members.filter((index) => data[index * width + axis] < split);
    const higher = members.filter((index) => !(data[index * width + axis] < split));
    if (!lower.length || !higher.length) return this.makeLeaf(cell, members);
    const [low, high] = [this.newCell(), this.newCell()];
    this.cells.set([axis, low, high, members.length], cell * CELL);
    this.splits[cell] = split;
    this.build(low, lower);
    this.build(high, higher);
  }

  private makeLeaf(cell: number, members: number[]): void {
    members.forEach((index, i) => (this.nextInLeaf[index] = members[i + 1] ?? NONE));
    this.cells.set([NONE, members[0] ?? NONE, NONE, members.length], cell * CELL);
  }
}
