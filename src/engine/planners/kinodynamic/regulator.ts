import { log2, pow } from '../../math/elementary.ts';
import { addScaled, copy, dot, norm, scale } from '../../math/vectors.ts';
import { cholesky, multiply, solveLower, solveUpper } from '../../math/small-matrix.ts';

const TAYLOR_TERMS = 8;

/** ẏ = A y + B u + c, with the matrices row by row. */
export interface LinearSystem {
  readonly a: Float64Array;
  readonly b: Float64Array;
}

export interface RegulatorOptions {
  readonly dimension: number;
  readonly motorCount: number;
  /** How long each action is held. */
  readonly hold: number;
  /** The longest plan, in holds. */
  readonly horizon: number;
  /** Added to the Gramian, which is singular for short plans: a miss e then costs |e|² / softness seconds. */
  readonly softness: number;
}

/**
 * Minimises ∫ (1 + |u|²) dt from one state of a linear system to another, with the final time free and u held
 * for a fixed time. All that does not depend on the two states is tabulated by `prepare`.
 */
export class Regulator {
  /** After `plan`: its cost in seconds. */
  cost = Infinity;

  /** For each number of holds: ∫ e^(At) dt, the Cholesky factor of the Gramian, and the effect of the first action. */
  private readonly drifts: Float64Array;
  private readonly factors: Float64Array;
  private readonly effects: Float64Array;
  private length = 0;
  private readonly miss: Float64Array;
  private readonly transition: Float64Array;
  private readonly firstDrift: Float64Array;
  private readonly drift: Float64Array;
  private readonly gramian: Float64Array;
  private readonly product: Float64Array;
  private readonly effect: Float64Array;

  constructor(private readonly options: RegulatorOptions) {
    const { dimension, motorCount, horizon } = options;
    const square = (): Float64Array => new Float64Array(dimension * dimension);
    this.drifts = new Float64Array(horizon * dimension * dimension);
    this.factors = new Float64Array(horizon * dimension * dimension);
    this.effects = new Float64Array(horizon * dimension * motorCount);
    this.miss = new Float64Array(dimension);
    this.effect = new Float64Array(dimension * motorCount);
    this.transition = square();
    this.firstDrift = square();
    this.drift = square();
    this.gramian = square();
    this.product = square();
  }

  prepare({ a, b }: LinearSystem): void {
    const { dimension, motorCount, hold, horizon, softness } = this.options;
    const { transition, firstDrift, drift, gramian, product, effect } = this;
    this.discretise(a);
    copy(drift, firstDrift);
    multiply(effect, firstDrift, b, dimension, dimension);
    for (let i = 0; i < gramian.length; i++) gramian[i] = i % (dimension + 1) ? 0 : softness;
    for (this.length = 0; this.length < horizon; this.length++) {
      for (let i = 0; i < dimension; i++) {
        for (let j = 0; j <= i; j++) {
          let total = 0;
          for (let m = 0; m < motorCount; m++)
            total += effect[i * motorCount + m] * effect[j * motorCount + m];
          gramian[i * dimension + j] += total / hold;
        }
      }
      if (!cholesky(this.factors, this.length * gramian.length, gramian, dimension)) return;
      this.drifts.set(drift, this.length * drift.length);
      const at = this.length * effect.length;
      this.effects.set(effect, at);
      this.advanceEffect(at);
      multiply(product, transition, drift, dimension, dimension);
      for (let i = 0; i < drift.length; i++) drift[i] = firstDrift[i] + product[i];
    }
  }

  /**
   * Writes the first action of the best plan of at most `most` holds, and gives its number of holds, or 0.
   * `way` leads from the state to the target, and `coasting` is ẏ at the state with the motors off.
   */
  plan(way: Float64Array, coasting: Float64Array, most: number, action: Float64Array): number {
    const { dimension, motorCount, hold } = this.options;
    const { miss, effects } = this;
    let best = 0;
    this.cost = Infinity;
    for (let holds = 1; holds <= Math.min(most, this.length) && holds * hold < this.cost; holds++) {
      const cost = holds * hold + this.effort(way, coasting, holds);
      if (!(cost < this.cost)) continue;
      this.cost = cost;
      best = holds;
    }
    if (!best) return 0;
    this.effort(way, coasting, best);
    solveUpper(miss, this.factors, (best - 1) * dimension * dimension);
    action.fill(0);
    for (let i = 0; i < dimension; i++) {
      addScaled(action, miss[i] / hold, effects, ((best - 1) * dimension + i) * motorCount);
    }
    return best;
  }

  /** eᵀ G⁻¹ e, where e is how far coasting would miss. Leaves L⁻¹ e in `miss`. */
  private effort(way: Float64Array, coasting: Float64Array, holds: number): number {
    const { miss, drifts } = this;
    const size = miss.length;
    const at = (holds - 1) * size * size;
    for (let i = 0; i < size; i++) miss[i] = way[i] - dot(coasting, drifts, at + i * size);
    solveLower(miss, this.factors, at);
    return dot(miss, miss);
  }

  private advanceEffect(at: number): void {
    const { dimension, motorCount } = this.options;
    const { effect, effects, transition } = this;
    for (let i = 0; i < dimension; i++) {
      for (let m = 0; m < motorCount; m++) {
        let total = 0;
        for (let k = 0; k < dimension; k++)
          total += transition[i * dimension + k] * effects[at + k * motorCount + m];
        effect[i * motorCount + m] = total;
      }
    }
  }

  /** ∫ e^(At) dt and e^(At) over one hold: a Taylor series for a short time, then doubling. */
  private discretise(a: Float64Array): void {
    const { dimension, hold } = this.options;
    const { firstDrift, transition, product } = this;
    const doublings = Math.min(40, Math.max(0, Math.ceil(log2(2 * hold * norm(a)))));
    const time = hold / pow(2, doublings);
    firstDrift.fill(0);
    for (let term = TAYLOR_TERMS; term > 0; term--) {
      this.identityPlus(firstDrift, a, firstDrift);
      scale(firstDrift, time / term);
    }
    this.identityPlus(transition, a, firstDrift);
    for (let round = 0; round < doublings; round++) {
      multiply(product, transition, firstDrift, dimension, dimension);
      addScaled(firstDrift, 1, product);
      this.identityPlus(transition, a, firstDrift);
    }
  }

  /** out = I + a·b. */
  private identityPlus(out: Float64Array, a: Float64Array, b: Float64Array): void {
    const { dimension } = this.options;
    multiply(this.product, a, b, dimension, dimension);
    for (let i = 0; i < out.length; i++) out[i] = this.product[i] + (i % (dimension + 1) ? 0 : 1);
  }
}
