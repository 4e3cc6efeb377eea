import { Subdivision, type Bezier } from '../../../math/bezier.ts';

/** The error allowed in a piece of a motion, in weighted coordinates. */
export const RESOLUTION = 1e-9;

/** Limits on each coordinate of a curve. */
export class CurveLimits {
  private readonly subdivision: Subdivision;

  constructor(
    private readonly lowest: Float64Array,
    private readonly highest: Float64Array,
  ) {
    this.subdivision = new Subdivision(lowest.length);
  }

  /** A coordinate that passes its limit somewhere on the curve, or −1. */
  broken(curve: Bezier): number {
    const { lowest, highest, subdivision } = this;
    const { low, high } = subdivision;
    let suspect = -1;
    const isClear = subdivision.isClear(curve, (part) => {
      suspect = low.findIndex((_, i) => !(low[i] >= lowest[i] && high[i] <= highest[i]));
      if (suspect < 0) return true;
      const middle = part.at(0.5, suspect);
      const isPoint = high[suspect] - low[suspect] <= 4 * Number.EPSILON * Math.abs(middle);
      return middle >= lowest[suspect] && middle <= highest[suspect] && !isPoint ? null : false;
    });
    return isClear ? -1 : suspect;
  }
}
