import { Metric } from '../../../math/metric.ts';
import { Random } from '../../../math/random.ts';
import { addScaled, copy, dot, norm } from '../../../math/vectors.ts';
import type { Model } from './model.ts';

const NEWTON_STEPS = 12;
/** Newton's method converges quadratically, so a step this short leaves only rounding. */
const LAST_NEWTON_STEP = 1e-7;
/** The step of finite differences. */
export const NUDGE = 1e-7;
/** More probes than dimensions, so that the best of them span the tangent space well. */
const SPARE_PROBES = 2;

/**
 * The state manifold and its vector field in weighted coordinates: positions in their units, and rates times
 * `rateWeight` seconds. Distances, charts and tolerances then mean the same for a watch and for a crane.
 */
export class StateSpace {
  readonly size: number;
  readonly dimension: number;
  readonly motorCount: number;
  readonly metric: Metric;
  /** What each weighted coordinate is multiplied by to give the file's units. */
  readonly units: Float64Array;
  /** After `evaluate`: g(x, u). */
  readonly rate: Float64Array;
  /** After `evaluate`: what Newton's method would subtract to reach the manifold. */
  readonly offset: Float64Array;
  /** The action with every motor off. */
  readonly idle: Float64Array;
  /** Counts evaluations and collision tests: a measure of time that is the same on every machine. */
  work = 0;

  private readonly half: number;
  private readonly weights: Float64Array;
  private readonly probes: Float64Array[];
  private readonly tangents: Float64Array[];
  private readonly nudged: Float64Array;
  private readonly baseOffset: Float64Array;
  private readonly from: Float64Array;
  private readonly to: Float64Array;

  /** An action is each motor's torque as a share of its limit, from −1 to 1. */
  constructor(
    readonly model: Model,
    rateWeight: number,
    readonly limits: Float64Array,
  ) {
    const { units, periodic } = model;
    this.half = units.length;
    this.size = 2 * this.half;
    this.dimension = model.dimension;
    this.motorCount = limits.length;
    this.metric = new Metric([...periodic, ...periodic.map(() => false)]);
    this.units = Float64Array.from([...units, ...units.map((unit) => unit / rateWeight)]);
    this.weights = this.units.map((unit) => 1 / unit);
    this.rate = this.vector();
    this.offset = this.vector();
    this.nudged = this.vector();
    this.baseOffset = this.vector();
    this.idle = new Float64Array(limits.length);
    this.from = new Float64Array(this.half);
    this.to = new Float64Array(this.half);
    const random = new Random(1);
    const probe = (): Float64Array => this.vector().map(() => random.normal() / Math.sqrt(this.size));
    this.probes = Array.from({ length: this.dimension + SPARE_PROBES }, probe);
    this.tangents = this.probes.map(() => this.vector());
  }

  vector(): Float64Array {
    return new Float64Array(this.size);
  }

  /** From the file's units. Takes any number of vectors, end to end. */
  weigh(values: Float64Array): Float64Array {
    return values.map((value, i) => value * this.weights[i % this.size]);
  }

  /** Back to the file's units. Takes any number of vectors, end to end. */
  unweigh(values: Float64Array): Float64Array {
    return values.map((value, i) => value * this.units[i % this.size]);
  }

  evaluate(state: Float64Array, action: Float64Array): void {
    const { half, size, units, weights, limits, rate, offset } = this;
    const { input, output, run } = this.model.field;
    for (let i = 0; i < size; i++) input[i] = state[i] * units[i];
    for (let j = 0; j < limits.length; j++) input[size + j] = action[j] * limits[j];
    run();
    this.work++;
    for (let i = 0; i < half; i++) {
      rate[i] = input[half + i] * weights[i];
      rate[half + i] = output[i] * weights[half + i];
    }
    for (let i = 0; i < size; i++) offset[i] = output[half + i] * weights[i];
  }

  /** Moves a nearby state onto the manifold. */
  project(state: Float64Array): boolean {
    if (this.dimension === this.size) return true;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      this.evaluate(state, this.idle);
      addScaled(state, -1, this.offset);
      if (norm(this.offset) < LAST_NEWTON_STEP) return true;
    }
    return false;
  }

  /** Orthonormal tangent vectors, end to end: what Newton's step leaves of a few fixed directions. */
  tangentBasis(state: Float64Array, out: Float64Array): boolean {
    const { size, nudged, baseOffset, tangents } = this;
    if (this.dimension === size) {
      for (let i = 0; i < size * size; i++) out[i] = i % (size + 1) ? 0 : 1;
      return true;
    }
    this.evaluate(state, this.idle);
    copy(baseOffset, this.offset);
    for (let k = 0; k < tangents.length; k++) {
      const probe = this.probes[k];
      for (let i = 0; i < size; i++) nudged[i] = state[i] + NUDGE * probe[i];
      this.evaluate(nudged, this.idle);
      for (let i = 0; i < size; i++) tangents[k][i] = probe[i] - (this.offset[i] - baseOffset[i]) / NUDGE;
    }
    return this.orthonormalise(out);
  }

  /** The largest residual of F(x) = 0, as a distance. */
  drift(state: Float64Array): number {
    const { input, output, run } = this.model.residuals;
    for (let i = 0; i < this.size; i++) input[i] = state[i] * this.units[i];
    run();
    const rateWeight = this.units[0] / this.units[this.half];
    let largest = 0;
    for (let k = 0; k < output.length; k++) {
      largest = Math.max(largest, Math.abs(output[k]) * (2 * k < output.length ? 1 : rateWeight));
    }
    return largest;
  }

  /** The distance between two states' positions. The angles of `to` continue those of `from`. */
  travel(from: Float64Array, to: Float64Array): number {
    let square = 0;
    for (let i = 0; i < this.half; i++) square += (to[i] - from[i]) ** 2;
    return Math.sqrt(square);
  }

  /** How fast the weighted positions change. */
  speed(state: Float64Array): number {
    let square = 0;
    for (let i = this.half; i < this.size; i++) square += state[i] ** 2;
    return (Math.sqrt(square) * this.units[this.half]) / this.units[0];
  }

  /** The largest share of its limit that any rate uses. */
  haste(state: Float64Array): number {
    const { half, units } = this;
    const { rateLimits } = this.model;
    let largest = 0;
    for (let i = 0; i < half; i++) {
      largest = Math.max(largest, Math.abs(state[half + i] * units[half + i]) / rateLimits[i]);
    }
    return largest;
  }

  /** Whether the state keeps every limit and touches nothing. */
  isFree(state: Float64Array): boolean {
    const { half, units, to } = this;
    for (let i = 0; i < half; i++) to[i] = state[i] * units[i];
    this.work++;
    return this.haste(state) <= 1 && this.model.surroundings.isFree(to);
  }

  /** Whether `to` is free and is reached from the free state `from` without a collision. */
  canMove(from: Float64Array, to: Float64Array): boolean {
    if (!this.isFree(to)) return false;
    for (let i = 0; i < this.half; i++) this.from[i] = from[i] * this.units[i];
    return this.model.surroundings.motionIsFree(this.from, this.to);
  }

  /** Gram–Schmidt on the tangents, longest first. */
  private orthonormalise(out: Float64Array): boolean {
    const { size, tangents } = this;
    for (let at = 0; at < this.dimension * size; at += size) {
      let longest = tangents[0];
      let length = 0;
      for (const tangent of tangents) {
        const candidate = norm(tangent);
        if (!(candidate > length)) continue;
        longest = tangent;
        length = candidate;
      }
      if (!(length > 0 && length < Infinity)) return false;
      for (let i = 0; i < size; i++) out[at + i] = longest[i] / length;
      for (const tangent of tangents) addScaled(tangent, -dot(tangent, out, at), out, at);
    }
    return true;
  }
}
