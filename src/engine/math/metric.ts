export const TURN = 2 * Math.PI;

/** The same angle within half a turn of zero. */
export function wrapAngle(angle: number, turn = TURN): number {
  return 2 * Math.abs(angle) > turn ? angle - turn * Math.round(angle / turn) : angle;
}

/** Euclidean distance, with periodic coordinates compared by their shorter difference. */
export class Metric {
  readonly size: number;
  readonly periodic: Uint8Array;
  /** 0 for a coordinate that has none. */
  readonly periods: Float64Array;
  /** What each coordinate's difference is multiplied by in distances. */
  readonly weights: Float64Array;

  /** True stands for a period of 2π. */
  constructor(periodic: readonly (boolean | number)[], weights?: ArrayLike<number>) {
    this.size = periodic.length;
    this.periodic = Uint8Array.from(periodic, (period) => (period ? 1 : 0));
    this.periods = Float64Array.from(periodic, (period) => (period === true ? TURN : Number(period)));
    this.weights = weights ? Float64Array.from(weights) : new Float64Array(this.size).fill(1);
  }

  /** Between the vectors that start at the two offsets. */
  squaredDistance(a: Float64Array, b: Float64Array, offsetA = 0, offsetB = 0): number {
    const { size, periods, weights } = this;
    let total = 0;
    for (let i = 0; i < size; i++) {
      const difference = b[offsetB + i] - a[offsetA + i];
      const weighted = weights[i] * (periods[i] ? wrapAngle(difference, periods[i]) : difference);
      total += weighted * weighted;
    }
    return total;
  }

  distance(a: Float64Array, b: Float64Array, offsetA = 0, offsetB = 0): number {
    return Math.sqrt(this.squaredDistance(a, b, offsetA, offsetB));
  }

  /** `to − from`, the short way round and unweighted. `out` may be either of them. */
  difference(from: Float64Array, to: Float64Array, out: Float64Array, offsetFrom = 0, offsetTo = 0): void {
    const { size, periods } = this;
    for (let i = 0; i < size; i++) {
      const difference = to[offsetTo + i] - from[offsetFrom + i];
      out[i] = periods[i] ? wrapAngle(difference, periods[i]) : difference;
    }
  }

  /** The length of a polyline whose points lie end to end. */
  pathLength(points: Float64Array): number {
    let length = 0;
    for (let at = this.size; at < points.length; at += this.size) {
      length += this.distance(points, points, at - this.size, at);
    }
    return length;
  }
}

/** The value nearest 0 that differs by whole periods. A period of 0 means none. */
export function wrapped(value: number, period: number): number {
  return period ? value - period * Math.round(value / period) : value;
}
