import type { Manifold } from '../manifold/manifold.ts';
import { Rows } from '../math/buffers.ts';
import type { BodyChecker } from '../problem/bodies.ts';

/** In units of the spacing: an edge that is longer is split. */
const LONGEST_EDGE = 1.5;
/** How far the manifold may be from the middle of an edge, as a share of the edge's length. */
const MOST_SAG = 0.06;

export function edgeLength({ data, width }: Rows, from: number, to = from + 1): number {
  let square = 0;
  for (let i = 0; i < width; i++) square += (data[to * width + i] - data[from * width + i]) ** 2;
  return Math.sqrt(square);
}

export function chainLength(knots: Rows): number {
  let length = 0;
  for (let edge = 0; edge + 1 < knots.count; edge++) length += edgeLength(knots, edge);
  return length;
}

/** Keeps the knots of a chain about evenly spaced. Every edge that it makes is free, and stays near the manifold. */
export class KnotSpacer {
  private readonly middle: Float64Array;

  constructor(
    private readonly manifold: Manifold,
    private readonly bodies: BodyChecker,
  ) {
    this.middle = new Float64Array(manifold.size);
  }

  /** Leaves out the knots that crowd, and adds one to each long edge. */
  respace(knots: Rows, spacing: number): Rows {
    const { data, width, count } = knots;
    const spaced = new Rows(width);
    spaced.add(data);
    for (let from = 0, to; from + 1 < count; from = to) {
      to = from + 1;
      while (to + 1 < count && edgeLength(knots, from, to + 1) < spacing) to++;
      while (to > from + 1 && !this.isShortcut(knots, from, to)) to = (from + to) >> 1;
      const length = edgeLength(knots, from, to);
      if (length > LONGEST_EDGE * spacing && this.canSplit(knots, from)) spaced.add(this.middle);
      if (length > 0) spaced.add(data, to * width);
    }
    return spaced;
  }

  private isShortcut(knots: Rows, from: number, to: number): boolean {
    const { data, width } = knots;
    return (
      this.projectMiddle(knots, from, to) <= MOST_SAG * edgeLength(knots, from, to) &&
      this.bodies.motionIsFree(data, data, from * width, to * width)
    );
  }

  private canSplit(knots: Rows, edge: number): boolean {
    const { middle, bodies } = this;
    const { data, width } = knots;
    return (
      this.projectMiddle(knots, edge, edge + 1) < edgeLength(knots, edge) / 2 &&
      this.manifold.admit(middle) &&
      bodies.motionIsFree(data, middle, edge * width, 0) &&
      bodies.motionIsFree(middle, data, 0, (edge + 1) * width)
    );
  }

  /** Gives how far it had to move, or NaN. */
  private projectMiddle({ data, width }: Rows, from: number, to: number): number {
    const { middle } = this;
    for (let i = 0; i < width; i++) middle[i] = (data[from * width + i] + data[to * width + i]) / 2;
    if (!this.manifold.project(middle)) return NaN;
    let square = 0;
    for (let i = 0; i < width; i++)
      square += (middle[i] - (data[from * width + i] + data[to * width + i]) / 2) ** 2;
    return Math.sqrt(square);
  }
}
