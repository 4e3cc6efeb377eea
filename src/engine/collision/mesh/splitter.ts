import { grown } from '../../math/buffers.ts';

/** A triangle's record: its least and greatest heights along each of the three axes. */
const RECORD = 6;
/** The records of more triangles than this are not kept for the next run. */
const MOST_KEPT = 4096;

/** Divides a run of triangles at their mean along one axis of their box: the one that leaves the least surface. */
export class Splitter {
  private heights = new Float64Array(RECORD);
  private readonly means = new Float64Array(3);
  /** A record for each of the two sides. */
  private readonly extents = new Float64Array(2 * RECORD);

  /** Both `corners` and `order` are rearranged. */
  constructor(
    private readonly vertices: Float64Array,
    private readonly corners: Uint32Array,
    private readonly order: Uint32Array,
  ) {}

  /** Puts one side first among the corners from `first` to `end`, and gives where it ends. */
  partition(boxes: Float64Array, at: number, first: number, end: number): number {
    const count = (end - first) / 3;
    this.measure(boxes, at, first, count);
    const costs = [0, 1, 2].map((axis) => this.costAlong(axis, count));
    const axis = Math.max(0, costs.indexOf(Math.min(...costs)));
    let middle = first;
    for (let triangle = 0; triangle < count; triangle++) {
      if (!this.isBelow(triangle, axis)) continue;
      for (let i = 0; i < 3; i++) swap(this.corners, first + 3 * triangle + i, middle + i);
      swap(this.order, first / 3 + triangle, middle / 3);
      middle += 3;
    }
    if (count > MOST_KEPT) this.heights = new Float64Array(RECORD);
    return middle;
  }

  private measure(boxes: Float64Array, at: number, first: number, count: number): void {
    const { vertices, corners } = this;
    const heights = (this.heights = grown(this.heights, RECORD * count));
    for (let axis = 0; axis < 3; axis++) {
      const x = boxes[at + 3 * axis];
      const y = boxes[at + 3 * axis + 1];
      const z = boxes[at + 3 * axis + 2];
      let total = 0;
      for (let triangle = 0; triangle < count; triangle++) {
        let low = Infinity;
        let high = -Infinity;
        for (let i = 0; i < 3; i++) {
          const vertex = 3 * corners[first + 3 * triangle + i];
          const height = x * vertices[vertex] + y * vertices[vertex + 1] + z * vertices[vertex + 2];
          if (height < low) low = height;
          if (height > high) high = height;
        }
        heights[RECORD * triangle + 2 * axis] = low;
        heights[RECORD * triangle + 2 * axis + 1] = high;
        total += low + high;
      }
      this.means[axis] = total / count;
    }
  }

  private isBelow(triangle: number, axis: number): boolean {
    const at = RECORD * triangle + 2 * axis;
    return this.heights[at] + this.heights[at + 1] < this.means[axis];
  }

  /** The surface area heuristic. */
  private costAlong(axis: number, count: number): number {
    const { heights, extents } = this;
    for (let i = 0; i < extents.length; i++) extents[i] = i % 2 ? -Infinity : Infinity;
    let below = 0;
    for (let triangle = 0; triangle < count; triangle++) {
      const side = this.isBelow(triangle, axis) ? 0 : RECORD;
      if (!side) below++;
      for (let i = 0, at = RECORD * triangle; i < RECORD; i += 2) {
        if (heights[at + i] < extents[side + i]) extents[side + i] = heights[at + i];
        if (heights[at + i + 1] > extents[side + i + 1]) extents[side + i + 1] = heights[at + i + 1];
      }
    }
    return below % count ? below * areaOf(extents, 0) + (count - below) * areaOf(extents, RECORD) : Infinity;
  }
}

function areaOf(extents: Float64Array, at: number): number {
  const x = extents[at + 1] - extents[at];
  const y = extents[at + 3] - extents[at + 2];
  const z = extents[at + 5] - extents[at + 4];
  return x * y + y * z + z * x;
}

function swap(values: Uint32Array, i: number, j: number): void {
  const value = values[i];
  values[i] = values[j];
  values[j] = value;
}
