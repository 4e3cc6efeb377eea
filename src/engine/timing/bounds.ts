import type { Variable } from '../problem/problem.ts';

/** The variables' ranges. Those of angles are endless. */
export class Bounds {
  readonly lows: Float64Array;
  readonly highs: Float64Array;

  constructor(variables: readonly Variable[]) {
    this.lows = Float64Array.from(variables, ({ min, angle }) => (angle ? -Infinity : min));
    this.highs = Float64Array.from(variables, ({ max, angle }) => (angle ? Infinity : max));
  }

  /** Gives the furthest that a coordinate moved. */
  clamp(point: Float64Array): number {
    const { lows, highs } = this;
    let moved = 0;
    for (let j = 0; j < point.length; j++) {
      moved = Math.max(moved, lows[j] - point[j], point[j] - highs[j]);
      point[j] = Math.min(highs[j], Math.max(lows[j], point[j]));
    }
    return moved;
  }

  /** Lessens a knot's slope until cubics of these lengths on each side have their control points within bounds. */
  flatten(point: Float64Array, slope: Float64Array, before: number, after: number): void {
    for (let j = 0; j < point.length; j++) {
      const up = 3 * Math.max(0, this.highs[j] - point[j]);
      const down = 3 * Math.max(0, point[j] - this.lows[j]);
      if (after) slope[j] = Math.min(up / after, Math.max(-down / after, slope[j]));
      if (before) slope[j] = Math.min(down / before, Math.max(-up / before, slope[j]));
    }
  }
}
