import { dot } from '../../math/vectors.ts';
import type { Knot } from './knot.ts';

/** Costs of squared changes. Those of states and controls are per time scale of the motion. */
const STATE_COST = 4;
const CONTROL_COST = 1;
const STRETCH_COST = 2;
const CONTACT_COST = 1e3;
const END_COST = 1e8;

/** Finds the least change of a motion's states and controls that removes its defects to first order. */
export class Riccati {
  private readonly width: number;
  /** The quadratic form of the cost to go, over (change of state, 1, change of controls). */
  private readonly form: Float64Array;
  private readonly product: Float64Array;
  private readonly normal: Float64Array;

  constructor(
    private readonly dimension: number,
    motorCount: number,
    private readonly timeScale: number,
  ) {
    this.width = dimension + motorCount + 2;
    this.form = new Float64Array(this.width ** 2);
    this.product = new Float64Array((dimension + 1) * this.width);
    this.normal = new Float64Array(dimension + 1);
  }

  /** Begins the backward pass at the goal. */
  reset(): void {
    this.form.fill(0);
    for (let i = 0; i < this.dimension; i++) this.form[i * this.width + i] = END_COST;
  }

  /** Takes the cost to go back over one knot, and sets its gains. */
  backward(knot: Knot): void {
    this.pullBack(knot.landing);
    this.addCosts(knot);
    for (let j = knot.controls.length - 1; j >= 0; j--) this.eliminate(knot, j);
  }

  /** Sets the change of the knot's controls and of the next state. True if a control had to be newly held. */
  forward(knot: Knot, next: Knot): boolean {
    const { dimension, width } = this;
    const { change, controls, gains, held, landing } = knot;
    let newlyHeld = false;
    change[dimension] = 1;
    for (let j = 0; j < controls.length; j++) {
      const entry = dimension + 1 + j;
      let wanted = 0;
      for (let i = 0; i < entry; i++) wanted += gains[j * width + i] * change[i];
      change[entry] = wanted;
      if (held[j] || Math.abs(controls[j] + wanted) <= 1) continue;
      held[j] = Math.sign(controls[j] + wanted);
      newlyHeld = true;
    }
    for (let i = 0; i < dimension; i++) next.change[i] = dot(change, landing, i * width);
    return newlyHeld;
  }

  /** form ← Eᵀ·form·E, where E is `landing` above a row that keeps the 1. */
  private pullBack(landing: Float64Array): void {
    const { dimension, width, form, product } = this;
    for (let i = 0; i <= dimension; i++) {
      for (let j = 0; j < width; j++) {
        let total = j === dimension ? form[i * width + dimension] : 0;
        for (let k = 0; k < dimension; k++) total += form[i * width + k] * landing[k * width + j];
        product[i * width + j] = total;
      }
    }
    for (let i = 0; i < width; i++) {
      for (let j = 0; j <= i; j++) {
        let total = i === dimension ? product[dimension * width + j] : 0;
        for (let k = 0; k < dimension; k++) total += landing[k * width + i] * product[k * width + j];
        form[i * width + j] = form[j * width + i] = total;
      }
    }
  }

  private addCosts({ seconds, inContact, contactNormal, push, basis }: Knot): void {
    const { dimension, width, form, normal } = this;
    const share = seconds / this.timeScale;
    for (let i = 0; i < width; i++) {
      form[i * width + i] +=
        share * (i < dimension ? STATE_COST : i < width - 1 ? CONTROL_COST : STRETCH_COST);
    }
    if (!inContact) return;
    for (let i = 0; i < dimension; i++) normal[i] = dot(contactNormal, basis, i * contactNormal.length);
    normal[dimension] = -push;
    for (let i = 0; i <= dimension; i++) {
      for (let j = 0; j <= dimension; j++) form[i * width + j] += CONTACT_COST * normal[i] * normal[j];
    }
  }

  /** Minimises over the last control still in the form, or puts in the change that takes it to its bound. */
  private eliminate({ gains, held, controls }: Knot, j: number): void {
    const { dimension, width, form } = this;
    const entry = dimension + 1 + j;
    const [row, gain] = [entry * width, j * width];
    if (held[j]) {
      const change = held[j] - controls[j];
      gains.fill(0, gain, gain + entry);
      gains[gain + dimension] = change;
      for (let i = 0; i < entry; i++) {
        form[i * width + dimension] += change * form[row + i];
        form[dimension * width + i] = form[i * width + dimension];
      }
      return;
    }
    for (let i = 0; i < entry; i++) gains[gain + i] = -form[row + i] / form[row + entry];
    for (let i = 0; i < entry; i++) {
      for (let k = 0; k < entry; k++) form[i * width + k] += form[row + i] * gains[gain + k];
    }
  }
}
