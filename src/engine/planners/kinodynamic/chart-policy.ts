import { NUDGE, type StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { addScaled, copy, dot, scale } from '../../math/vectors.ts';
import { Regulator } from './regulator.ts';
import { clipped } from './simulator.ts';
import { cholesky, solveLower, solveUpper } from '../../math/small-matrix.ts';

/** The longest plan, in holds. */
export const HORIZON = 16;
/** A miss of √(this) costs as much as one hold. */
const SOFTNESS = 0.01;
/** Changing the weighted rates by this much in one hold costs as much as a motor at its limit. */
const BRISK = 0.6;
/** In units of `BRISK`: the most that one action may do. */
const MOST_BRISK = 2;

/**
 * The dynamics linearised in one chart, ẏ = A y + B u + c, and their optimal control. The running cost is
 * 1 + |u|² + |B u + c|² / a². The last term is slight for weak motors, and keeps strong ones from flinging light
 * links about. With L·Lᵀ = I + BᵀB / a², the cost is 1 + |w|² for u = rest + L⁻ᵀ w, which a `Regulator` minimises.
 */
export class ChartPolicy {
  readonly regulator: Regulator;
  readonly basis: Float64Array;

  private readonly a: Float64Array;
  /** B·L⁻ᵀ, the effect of w. */
  private readonly b: Float64Array;
  private readonly form: Float64Array;
  private readonly factor: Float64Array;
  /** 1 / a². */
  private readonly penalty: number;
  private readonly point: Float64Array;
  private readonly base: Float64Array;
  private readonly row: Float64Array;
  private direction = 1;

  constructor(
    private readonly space: StateSpace,
    hold: number,
  ) {
    const { dimension, motorCount, size } = space;
    this.regulator = new Regulator({
      dimension,
      motorCount,
      hold,
      horizon: HORIZON,
      softness: SOFTNESS / hold,
    });
    this.basis = new Float64Array(dimension * size);
    this.a = new Float64Array(dimension ** 2);
    this.b = new Float64Array(dimension * motorCount);
    this.form = new Float64Array(motorCount ** 2);
    this.factor = new Float64Array(motorCount ** 2);
    this.penalty = (hold / BRISK) ** 2;
    this.point = space.vector();
    this.base = new Float64Array(dimension);
    this.row = space.idle.slice();
  }

  /** Linearises at the centre, in `basis`. A direction of −1 reverses time. */
  prepare(centre: Float64Array, direction: number): void {
    const { space, point, row, a, b } = this;
    this.direction = direction;
    this.rateAt(centre, space.idle, this.base);
    for (let k = 0; k < space.dimension; k++) {
      copy(point, centre);
      addScaled(point, NUDGE, this.basis, k * space.size);
      space.evaluate(point, space.idle);
      this.setColumn(a, k, NUDGE);
    }
    for (let j = 0; j < row.length; j++) {
      row.fill(0)[j] = 1;
      space.evaluate(centre, row);
      this.setColumn(b, j, 1);
    }
    this.restrain();
    this.regulator.prepare({ a, b });
  }

  /** ẏ, by the true dynamics. */
  rateAt(state: Float64Array, action: Float64Array, out: Float64Array): void {
    const { space, basis, direction } = this;
    space.evaluate(state, action);
    for (let i = 0; i < out.length; i++) out[i] = direction * dot(space.rate, basis, i * space.size);
  }

  /** Adds to the action the cheapest change that counters a part of ẏ, and leaves in `unwanted` what remains. */
  counter(unwanted: Float64Array, action: Float64Array): void {
    const { row, b } = this;
    row.fill(0);
    for (let i = 0; i < unwanted.length; i++) addScaled(row, -this.penalty * unwanted[i], b, i * row.length);
    for (let i = 0; i < unwanted.length; i++) unwanted[i] += dot(row, b, i * row.length);
    this.apply(row, action);
  }

  /** Scales down a choice that would accelerate more than the linearisation can be trusted with. */
  temper(choice: Float64Array): void {
    let square = 0;
    for (let at = 0; at < this.b.length; at += choice.length) square += dot(choice, this.b, at) ** 2;
    scale(choice, Math.min(1, MOST_BRISK / Math.sqrt(this.penalty * square)));
  }

  /** Adds the regulator's choice w to the action, within the limits. Spends `choice`. */
  apply(choice: Float64Array, action: Float64Array): void {
    solveUpper(choice, this.factor, 0);
    for (let j = 0; j < action.length; j++) action[j] = clipped(action[j] + choice[j]);
  }

  private setColumn(matrix: Float64Array, column: number, step: number): void {
    const { space, basis, base, direction } = this;
    const width = matrix.length / base.length;
    for (let i = 0; i < base.length; i++) {
      matrix[i * width + column] = (direction * dot(space.rate, basis, i * space.size) - base[i]) / step;
    }
  }

  /** Finds L, and turns B into B·L⁻ᵀ. */
  private restrain(): void {
    const { form, factor, row, b } = this;
    const count = row.length;
    for (let i = 0; i < count; i++) {
      for (let j = 0; j <= i; j++) {
        let total = 0;
        for (let at = 0; at < b.length; at += count) total += b[at + i] * b[at + j];
        form[i * count + j] = Number(i === j) + this.penalty * total;
      }
    }
    cholesky(factor, 0, form, count);
    for (let at = 0; at < b.length; at += count) {
      copy(row, b, at);
      solveLower(row, factor, 0);
      b.set(row, at);
    }
  }
}
