import type { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { pow } from '../../math/elementary.ts';
import { copy } from '../../math/vectors.ts';

/** A state of a motion being refined, with the action held from it to the next knot. */
export class Knot {
  readonly state: Float64Array;
  /** The action, and last the base-2 logarithm of the stretch in time. Each stays within −1 and 1. */
  readonly controls: Float64Array;
  /** Tangent vectors end to end. Changes of state are written in them. */
  readonly basis: Float64Array;
  /**
   * How far this knot's flow lands from the next knot, in that one's basis, as a linear function of
   * (change of state, 1, change of controls). The column of the 1 is the present defect.
   */
  readonly landing: Float64Array;
  /** The change of each control as a function of the entries before it in `change`. */
  readonly gains: Float64Array;
  /** (change of state, 1, change of controls). */
  readonly change: Float64Array;
  /** The bound at which a control is held in this iteration, or 0. */
  readonly held: Int8Array;
  /** A unit direction away from an obstacle, along which the state should move by `push` and no more. */
  readonly contactNormal: Float64Array;
  inContact = false;
  push = 0;
  /** Before stretching. */
  seconds = 0;
  /** Runge–Kutta steps: enough for derivatives, and enough for the rows of a result. */
  roughSteps = 1;
  fineSteps = 1;
  /** How far the knot has moved since `basis` and `landing` were found. */
  staleness = Infinity;

  constructor({ size, dimension, motorCount }: StateSpace) {
    const controlCount = motorCount + 1;
    const width = dimension + 1 + controlCount;
    // One buffer, because a motion has hundreds of knots and buffers are slow to make.
    const pool = new Float64Array((2 + dimension) * size + controlCount + width * width);
    let used = 0;
    const take = (length: number): Float64Array => pool.subarray(used, (used += length));
    this.state = take(size);
    this.contactNormal = take(size);
    this.basis = take(dimension * size);
    this.controls = take(controlCount);
    this.landing = take(dimension * width);
    this.gains = take(controlCount * width);
    this.change = take(width);
    this.held = new Int8Array(controlCount);
  }

  get duration(): number {
    return this.seconds * pow(2, this.controls[this.controls.length - 1]);
  }

  /** Makes this a new knot, with no stretch. */
  place(state: Float64Array, action: Float64Array, seconds: number): this {
    const { controls } = this;
    copy(this.state, state);
    for (let j = 0; j < controls.length; j++) controls[j] = j < controls.length - 1 ? action[j] : 0;
    this.seconds = seconds;
    this.inContact = false;
    this.push = 0;
    this.staleness = Infinity;
    return this;
  }

  /** Holds the controls that `change` would take past a bound. True if any is newly held. */
  holdAtBounds(): boolean {
    const { change, controls, held } = this;
    let newlyHeld = false;
    for (let j = 0; j < controls.length; j++) {
      const wanted = controls[j] + change[change.length - controls.length + j];
      if (held[j] || Math.abs(wanted) <= 1) continue;
      held[j] = Math.sign(wanted);
      newlyHeld = true;
    }
    return newlyHeld;
  }
}
