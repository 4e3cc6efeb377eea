/** A point of a curve and the curve's derivative there, by the distance `along` the path. */
export interface Knot {
  readonly along: number;
  readonly point: Float64Array;
  readonly slope: Float64Array;
}

/** A point of a curve q(s), with q′ and q″. */
export class Jet {
  readonly point: Float64Array;
  readonly slope: Float64Array;
  readonly bend: Float64Array;

  constructor(size: number) {
    [this.point, this.slope, this.bend] = [1, 2, 3].map(() => new Float64Array(size));
  }

  /** Evaluates Hermite's cubic between two knots. */
  between(from: Knot, to: Knot, along: number): this {
    const { point, slope, bend } = this;
    const length = to.along - from.along;
    const t = (along - from.along) / length;
    for (let j = 0; j < point.length; j++) {
      const mean = (to.point[j] - from.point[j]) / length;
      const square = 3 * mean - 2 * from.slope[j] - to.slope[j];
      const cube = from.slope[j] + to.slope[j] - 2 * mean;
      point[j] = from.point[j] + length * t * (from.slope[j] + t * (square + t * cube));
      slope[j] = from.slope[j] + t * (2 * square + 3 * t * cube);
      bend[j] = (2 * square + 6 * t * cube) / length;
    }
    return this;
  }
}
