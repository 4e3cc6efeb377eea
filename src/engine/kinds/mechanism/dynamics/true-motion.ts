import { Bezier } from '../../../math/bezier.ts';
import { copy, norm } from '../../../math/vectors.ts';
import { RESOLUTION } from './curve-limits.ts';
import { CASH_KARP, RungeKutta } from './runge-kutta.ts';
import type { StateSpace } from './state-space.ts';

/** What rounding adds to a piece's error for each unit of a state's size. */
const ROUNDING = 1e-15;
const MOST_TRIES = 65_536;
const SHORTEST_SHARE = 2 ** -40;

/**
 * What a held action really does, as a chain of polynomial pieces. It integrates by a method that no planner
 * uses, Cash and Karp's, and shortens a piece until its error is small and its curve meets the state halfway.
 */
export class TrueMotion {
  /** Where the latest piece ends, weighted. */
  readonly state: Float64Array;
  /** The latest piece, in the file's units. */
  readonly positions: Bezier;
  readonly rates: Bezier;

  private readonly integrator: RungeKutta;
  private readonly middle: Float64Array;
  private readonly end: Float64Array;
  private readonly slope: Float64Array;

  constructor(private readonly space: StateSpace) {
    this.integrator = new RungeKutta(space, CASH_KARP);
    this.state = space.vector();
    this.middle = space.vector();
    this.end = space.vector();
    this.slope = space.vector();
    this.positions = new Bezier(space.size / 2, 5);
    this.rates = new Bezier(space.size / 2, 4);
  }

  /** Calls `visit` after each piece. False if the equations cannot be integrated that far. */
  follow(
    from: Float64Array,
    action: Float64Array,
    duration: number,
    visit?: (isLast: boolean) => void,
  ): boolean {
    const { space, state, slope } = this;
    copy(state, from);
    space.evaluate(state, action);
    copy(slope, space.rate);
    let [done, share] = [0, 1];
    for (let tries = 0; done < 1 && tries < MOST_TRIES && share >= SHORTEST_SHARE; tries++) {
      const error = this.tryPiece(action, share * duration) / (RESOLUTION + ROUNDING * norm(state));
      if (!(error <= 1)) {
        share /= 2;
        continue;
      }
      copy(state, this.end);
      copy(slope, space.rate);
      done += share;
      visit?.(done === 1);
      if (error < 1 / 64 && done % (2 * share) === 0) share *= 2;
    }
    return done === 1;
  }

  /** Bends the end of the latest piece onto a nearby state, keeping its derivatives there. */
  endAt(target: Float64Array): void {
    const { positions, rates, space } = this;
    const { width } = positions;
    for (let i = 0; i < width; i++) {
      const position = target[i] * space.units[i];
      const rate = target[width + i] * space.units[width + i];
      for (let k = 3; k <= 5; k++) {
        positions.points[k * width + i] += position - positions.points[5 * width + i];
      }
      for (let k = 3; k <= 4; k++) rates.points[k * width + i] += rate - rates.points[4 * width + i];
    }
  }

  /** Gives the piece's error, and leaves the slope at its end in `space.rate`. */
  private tryPiece(action: Float64Array, h: number): number {
    const { integrator, middle, end, space } = this;
    copy(middle, this.state);
    integrator.advance(middle, action, h / 2);
    const firstError = integrator.errorRate();
    copy(end, middle);
    integrator.advance(end, action, h / 2);
    let error = (h / 2) * (firstError + integrator.errorRate());
    space.evaluate(end, action);
    for (let i = 0; i < this.positions.width; i++) {
      this.fit(i, h);
      error = Math.max(error, Math.abs(this.positions.at(0.5, i) / space.units[i] - middle[i]));
    }
    return error;
  }

  /** Hermite's polynomials, which have the true first and second derivatives of a position at both ends. */
  private fit(i: number, h: number): void {
    const { state, middle, end, slope } = this;
    const { units, rate: endSlope } = this.space;
    const { width, points: positions } = this.positions;
    const { points: rates } = this.rates;
    const j = width + i;
    const [q0, v0, a0] = [state[i] * units[i], state[j] * units[j], slope[j] * units[j]];
    const [q1, v1, a1] = [end[i] * units[i], end[j] * units[j], endSlope[j] * units[j]];
    positions[i] = q0;
    positions[width + i] = q0 + (h * v0) / 5;
    positions[2 * width + i] = q0 + h * ((2 * v0) / 5 + (h * a0) / 20);
    positions[3 * width + i] = q1 - h * ((2 * v1) / 5 - (h * a1) / 20);
    positions[4 * width + i] = q1 - (h * v1) / 5;
    positions[5 * width + i] = q1;
    rates[i] = v0;
    rates[width + i] = v0 + (h * a0) / 4;
    rates[2 * width + i] = (16 * middle[j] * units[j] - 5 * (v0 + v1) - h * (a0 - a1)) / 6;
    rates[3 * width + i] = v1 - (h * a1) / 4;
    rates[4 * width + i] = v1;
  }
}
