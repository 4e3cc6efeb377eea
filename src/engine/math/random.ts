import { log, pow } from './elementary.ts';

/** A ball fills too little of a cube with more dimensions. */
const MOST_DIMENSIONS_BY_REJECTION = 4;

/** Seeded random numbers (the sfc32 generator): one seed gives one sequence on every platform. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number) {
    this.state.set([0x9e3779b9, seed, seed / 2 ** 32, 1]);
    // Neighbouring seeds need a few rounds to part ways.
    for (let round = 0; round < 12; round++) this.next();
  }

  /** Uniform in [0, 1). */
  next(): number {
    const state = this.state;
    const b = state[1];
    const c = state[2];
    const sum = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + sum;
    return (sum >>> 0) / 4294967296;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.next();
  }

  /** A whole number in [0, count). */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  /** Standard normal, by the polar method. */
  normal(): number {
    for (;;) {
      const u = 2 * this.next() - 1;
      const v = 2 * this.next() - 1;
      const square = u * u + v * v;
      if (square < 1 && square > 0) return u * Math.sqrt((-2 * log(square)) / square);
    }
  }

  /** Fills `out` with a point drawn uniformly from the ball about the origin. */
  inBall(radius: number, out: Float64Array): void {
    if (out.length <= MOST_DIMENSIONS_BY_REJECTION) return this.inBallByRejection(radius, out);
    let square = 0;
    for (let i = 0; i < out.length; i++) {
      out[i] = this.normal();
      square += out[i] * out[i];
    }
    const scale = (radius * pow(this.next(), 1 / out.length)) / Math.sqrt(square);
    for (let i = 0; i < out.length; i++) out[i] *= scale;
  }

  private inBallByRejection(radius: number, out: Float64Array): void {
    let square;
    do {
      square = 0;
      for (let i = 0; i < out.length; i++) {
        const share = 2 * this.next() - 1;
        out[i] = radius * share;
        square += share * share;
      }
    } while (square >= 1);
  }
}
