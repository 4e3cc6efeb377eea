import { dot } from '../../math/vectors.ts';
import type { Knot } from './knot.ts';

/** The cost of a squared miss of the goal. */
const END_COST = 1e8;

/** form += weight · vector · vectorᵀ, over the vector's length. */
export function addSquare(form: Float64Array, width: number, weight: number, vector: Float64Array): void {
  for (let i = 0; i < vector.length; i++) {
    const factor = weight * vector[i];
    if (factor) for (let j = 0; j < vector.length; j++) form[i * width + j] += factor * vector[j];
  }
}

/**
 * Finds the cheapest change of a motion's states and controls that removes its defects to first order. For each
 * knot from the last to the first, call `pullBack`, add the knot's costs to `form` and call `minimise`.
 */
export class Riccati {
  readonly width: number;
  /** The quadratic form of the cost to go, over (change of state, 1, change of controls). */
  readonly form: Float64Array;
  private readonly product: Float64Array;

  constructor(
    private readonly dimension: number,
    motorCount: number,
  ) {
    this.width = dimension + motorCount + 2;
    this.form = new Float64Array(this.width ** 2);
    this.product = new Float64Array((dimension + 1) * this.width);
  }

  /** Begins the backward pass at the goal. */
  reset(): void {
    this.form.fill(0);
    for (let i = 0; i < this.dimension; i++) this.form[i * this.width + i] = END_COST;
  }

  /** Sets the knot's gains. */
  minimise(knot: Knot): void {
    for (let j = knot.controls.length - 1; j >= 0; j--) this.eliminate(knot, j);
  }

  /** Sets the change of the knot's controls and of the next state. */
  forward({ change, controls, gains, landing }: Knot, next: Knot): void {
    const { dimension, width } = this;
    change[dimension] = 1;
    for (let j = 0; j < controls.length; j++) {
      const entry = dimension + 1 + j;
      let wanted = 0;
      for (let i = 0; i < entry; i++) wanted += gains[j * width + i] * change[i];
      change[entry] = wanted;
    }
    for (let i = 0; i < dimension; i++) next.change[i] = dot(change, landing, i * width);
  }

  /** form ← Eᵀ·form·E, where E is `landing` above a row that keeps the 1. */
  pullBack({ landing }: Knot): void {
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
