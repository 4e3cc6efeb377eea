/** A polynomial curve over t from 0 to 1. It never leaves the convex hull of its control points. */
export class Bezier {
  /** The control points, end to end. */
  readonly points: Float64Array;
  private readonly column: Float64Array;

  constructor(
    readonly width: number,
    readonly degree: number,
  ) {
    this.points = new Float64Array((degree + 1) * width);
    this.column = new Float64Array(degree + 1);
  }

  /** One coordinate of the point at t, by de Casteljau's algorithm. */
  at(t: number, i: number): number {
    const { column, degree } = this;
    this.readColumn(i);
    for (let last = degree; last > 0; last--) {
      for (let k = 0; k < last; k++) column[k] += t * (column[k + 1] - column[k]);
    }
    return column[0];
  }

  /** Writes the first or the second half of this curve into another. */
  half(second: boolean, out: Bezier): Bezier {
    const { column, degree, width } = this;
    for (let i = 0; i < width; i++) {
      this.readColumn(i);
      for (let last = degree; last >= 0; last--) {
        out.points[(second ? last : degree - last) * width + i] = column[second ? last : 0];
        for (let k = 0; k < last; k++) column[k] += 0.5 * (column[k + 1] - column[k]);
      }
    }
    return out;
  }

  /** The corners of a box that holds the curve. */
  enclose(low: Float64Array, high: Float64Array): void {
    const { points, width } = this;
    for (let i = 0; i < width; i++) {
      low[i] = high[i] = points[i];
      for (let at = width + i; at < points.length; at += width) {
        low[i] = Math.min(low[i], points[at]);
        high[i] = Math.max(high[i], points[at]);
      }
    }
  }

  /** A bound on the size of a coordinate's derivative of this order. */
  derivativeBound(order: number, i: number): number {
    const { column, degree } = this;
    this.readColumn(i);
    for (let last = degree; last > degree - order; last--) {
      for (let k = 0; k < last; k++) column[k] = last * (column[k + 1] - column[k]);
    }
    let largest = 0;
    for (let k = 0; k <= degree - order; k++) largest = Math.max(largest, Math.abs(column[k]));
    return largest;
  }

  private readColumn(i: number): void {
    for (let k = 0; k <= this.degree; k++) this.column[k] = this.points[k * this.width + i];
  }
}

/** Halves a curve again and again to decide whether all of it is clear of something. */
export class Subdivision {
  /** The corners of a box round the part being judged. */
  readonly low: Float64Array;
  readonly high: Float64Array;
  private readonly parts: Bezier[] = [];

  constructor(width: number) {
    this.low = new Float64Array(width);
    this.high = new Float64Array(width);
  }

  /** `judge` says whether a part is clear, or gives null to have it halved. It must decide in the end. */
  isClear(curve: Bezier, judge: (part: Bezier) => boolean | null, depth = 0): boolean {
    curve.enclose(this.low, this.high);
    const verdict = judge(curve);
    if (verdict !== null) return verdict;
    const part = (this.parts[depth] ??= new Bezier(curve.width, curve.degree));
    return (
      this.isClear(curve.half(false, part), judge, depth + 1) &&
      this.isClear(curve.half(true, part), judge, depth + 1)
    );
  }
}
