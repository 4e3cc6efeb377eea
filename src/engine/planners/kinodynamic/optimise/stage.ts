import type { StateSpace } from '../../../kinds/mechanism/dynamics/state-space.ts';
import { Rows } from '../../../math/buffers.ts';
import { copy } from '../../../math/vectors.ts';
import { Knot } from '../knot.ts';

/** The straight pieces that stand for a stage's motion while it is optimised. */
export const CHORDS = 4;

/** A plane that keeps one chord out of an obstacle: normal · positions ≤ offset. */
export interface Contact {
  readonly chord: number;
  readonly normal: Float64Array;
  readonly offset: number;
  /** Where the chord began when the plane was found. */
  readonly origin: Float64Array;
}

/** A knot of a motion that is being optimised, with the way to the next one. */
export class Stage extends Knot {
  /** The states at the ends of the chords. The last is the next stage's. */
  readonly trail: Float64Array[];
  /** The trail as it was at `save`. */
  readonly savedTrail: Float64Array[];
  contacts: Contact[] = [];
  /** Each keeps its product with `change` at or below zero. */
  readonly inequalities: Rows;

  private readonly savedControls: Float64Array;
  private savedSeconds = 0;

  constructor(private readonly space: StateSpace) {
    super(space);
    const states = new Float64Array(2 * (CHORDS + 1) * space.size);
    const trail = (first: number): Float64Array[] =>
      Array.from({ length: CHORDS + 1 }, (_, k) =>
        states.subarray((first + k) * space.size, (first + k + 1) * space.size),
      );
    this.trail = trail(0);
    this.savedTrail = trail(CHORDS + 1);
    this.savedControls = this.controls.slice();
    this.inequalities = new Rows(this.change.length);
  }

  /** The sum of the squares of the torques, as shares of their limits. */
  get strain(): number {
    let total = 0;
    for (let j = 0; j < this.space.motorCount; j++) total += this.controls[j] ** 2;
    return total;
  }

  /** The length of the trail, in positions. */
  get travel(): number {
    let total = 0;
    for (let k = 0; k < CHORDS; k++) total += this.space.travel(this.trail[k], this.trail[k + 1]);
    return total;
  }

  /** Moves the stretch into `seconds`, along the tangent that the step was solved with. */
  absorbStretch(): void {
    const last = this.controls.length - 1;
    this.seconds *= 1 + Math.LN2 * this.controls[last];
    this.controls[last] = 0;
  }

  save(): void {
    this.trail.forEach((state, k) => copy(this.savedTrail[k], state));
    copy(this.savedControls, this.controls);
    this.savedSeconds = this.seconds;
  }

  /** Goes back to `save`, at which the derivatives were fresh. */
  revert(): void {
    this.trail.forEach((state, k) => copy(state, this.savedTrail[k]));
    this.place(this.trail[0], this.savedControls, this.savedSeconds).staleness = 0;
  }
}
