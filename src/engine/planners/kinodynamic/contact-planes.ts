import type { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { addScaled, copy, dot, norm, scale } from '../../math/vectors.ts';
import type { Knot } from './knot.ts';

const SHORTEST_ESCAPE = 0.004;
const LONGEST_ESCAPE = 0.3;
/** The share of the way to an obstacle that a guarded knot may go. */
const APPROACH = 0.3;
/** A tangent vector that needs this many times the shortest shift runs nearly along the boundary. */
const INTERCEPT_SPREAD = 5;
/** How deep past first contact a guard looks for the way out. */
const PROBE_DEPTH = 0.03;

/** Finds the way out of an obstacle or a limit by trying shifts, since collision tests give no gradient. */
export class ContactPlanes {
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly direction: Float64Array;
  private readonly shift: Float64Array;
  private readonly contact: Float64Array;
  private readonly escaped: Uint8Array;

  constructor(private readonly space: StateSpace) {
    this.from = space.vector();
    this.to = space.vector();
    this.direction = space.vector();
    this.shift = space.vector();
    this.contact = space.vector();
    this.escaped = new Uint8Array(space.dimension);
  }

  /**
   * Sets a contact plane for a knot whose change would run into something, so that it goes only part of the way towards that and
   * slides along it instead. True if it did.
   */
  guard(knot: Knot, share: number): boolean {
    const { space, shift, contact } = this;
    const { state, change, basis } = knot;
    shift.fill(0);
    for (let k = 0; k < space.dimension; k++) addScaled(shift, share * change[k], basis, k * space.size);
    if (this.reaches(state, 1) || !space.isFree(state)) return false;
    let free = 0;
    let span = 0.5;
    for (; span * norm(shift) > SHORTEST_ESCAPE; span /= 2)
      if (this.reaches(state, free + span)) free += span;
    copy(contact, state);
    addScaled(contact, Math.min(1, free + 2 * span + PROBE_DEPTH / norm(shift)), shift);
    if (!this.findEscape(knot, contact, contact)) return false;
    copy(knot.contactNormal, this.direction);
    knot.inContact = true;
    knot.push = (APPROACH * free * dot(shift, this.direction)) / share;
    return true;
  }

  /** Constrains both knots of an interval in which the step between two rows is blocked. False if it is too deep. */
  raise(first: Knot, second: Knot, from: Float64Array, to: Float64Array): boolean {
    const distance = this.findEscape(first, from, to);
    this.constrain(first, distance);
    this.constrain(second, distance);
    return distance > 0;
  }

  private reaches(state: Float64Array, share: number): boolean {
    copy(this.to, state);
    addScaled(this.to, share, this.shift);
    return this.space.canMove(state, this.to);
  }

  /**
   * Sets `direction` and gives the distance out, or 0. The boundary is taken to be the plane through the points
   * where shifts along the tangent vectors first free the step.
   */
  private findEscape({ basis }: Knot, from: Float64Array, to: Float64Array): number {
    const { direction, escaped } = this;
    direction.fill(0);
    escaped.fill(0);
    let farthest = LONGEST_ESCAPE;
    for (let distance = SHORTEST_ESCAPE; distance < farthest; distance *= 2) {
      for (let k = 0; k < escaped.length; k++) {
        for (let sign = -1; sign <= 1 && !escaped[k]; sign += 2) {
          if (!this.frees(from, to, sign * distance, basis, k * direction.length)) continue;
          addScaled(direction, sign / distance, basis, k * direction.length);
          if (!escaped.includes(1)) farthest = INTERCEPT_SPREAD * distance;
          escaped[k] = 1;
        }
      }
    }
    if (!escaped.includes(1)) return 0;
    const depth = 1 / norm(direction);
    scale(direction, depth);
    return depth;
  }

  private frees(
    from: Float64Array,
    to: Float64Array,
    shift: number,
    basis: Float64Array,
    at: number,
  ): boolean {
    copy(this.from, from);
    copy(this.to, to);
    addScaled(this.from, shift, basis, at);
    addScaled(this.to, shift, basis, at);
    return this.space.isFree(this.from) && this.space.canMove(this.from, this.to);
  }

  private constrain(knot: Knot, push: number): void {
    if (push <= knot.push) return;
    copy(knot.contactNormal, this.direction);
    knot.inContact = true;
    knot.push = push;
  }
}
