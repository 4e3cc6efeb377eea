import type { SolidPair } from '../../collision/hierarchy.ts';
import type { Bezier } from '../../math/bezier.ts';
import type { BodyChecker, Limb } from '../../problem/bodies.ts';

/** A step that is still partly near a rest after this many halvings is blocked. */
const DEEPEST = 16;

/** Whether every resting solid is near where it rests, for a state in the file's units. */
export type Nearness = (state: Float64Array) => boolean;

/** Bodies that may leave the place where they rest and arrive there. Near it `eased` will do, and elsewhere only `strict`. */
export class RestingBodies implements BodyChecker {
  private readonly state: Float64Array;
  /** The checker that had the last word. */
  private last: BodyChecker;

  constructor(
    private readonly strict: BodyChecker,
    private readonly eased: BodyChecker,
    private readonly nearness: Nearness,
    private readonly units: Float64Array,
  ) {
    this.state = new Float64Array(units.length);
    this.last = strict;
  }

  isFree(state: Float64Array, at = 0): boolean {
    return this.checkerAt(state, at).isFree(state, at) || this.isFreeAnyway(state, at);
  }

  motionIsFree(from: Float64Array, to: Float64Array, fromAt = 0, toAt = 0): boolean {
    const { length } = this.units;
    return this.clears(from.subarray(fromAt, fromAt + length), to.subarray(toAt, toAt + length), 0);
  }

  seemsFree(from: Float64Array, to: Float64Array, samples: number): boolean {
    if (this.isNear(from) || this.isNear(to)) return this.motionIsFree(from, to);
    return (this.last = this.strict).seemsFree(from, to, samples);
  }

  certify(from: Float64Array, to: Float64Array): boolean {
    return this.motionIsFree(from, to);
  }

  firstBlockedStep(points: Float64Array, width: number): number {
    if (points.length && !this.isFree(points)) return 0;
    for (let at = width; at < points.length; at += width) {
      if (!this.motionIsFree(points, points, at - width, at)) return at / width;
    }
    return -1;
  }

  blockedAt(): number {
    return this.last.blockedAt();
  }

  wall(state: Float64Array, gradient: Float64Array, at?: number, gradientAt?: number): number {
    return this.last.wall(state, gradient, at, gradientAt);
  }

  curveIsFree(curve: Bezier): boolean {
    return this.strict.curveIsFree(curve);
  }

  contact(state: Float64Array): SolidPair | null {
    return this.isFree(state) ? null : this.checkerAt(state, 0).contact(state);
  }

  describeContact(state: Float64Array): string | null {
    return this.isFree(state) ? null : this.checkerAt(state, 0).describeContact(state);
  }

  /** A limb alone would not know of the rest. */
  limbs(): readonly Limb[] {
    return [];
  }

  inUnits(units: ArrayLike<number>): BodyChecker {
    const own = this.units.map((_, i) => units[i]);
    return new RestingBodies(this.strict.inUnits(units), this.eased.inUnits(units), this.nearness, own);
  }

  restingAt(state: Float64Array, others: BodyChecker = this): BodyChecker | undefined {
    return this.strict.restingAt(state, others);
  }

  private isNear(state: Float64Array, at = 0): boolean {
    for (let i = 0; i < this.state.length; i++) this.state[i] = this.units[i] * state[at + i];
    return this.nearness(this.state);
  }

  private checkerAt(state: Float64Array, at: number): BodyChecker {
    return (this.last = this.isNear(state, at) ? this.eased : this.strict);
  }

  /** `strict` may know of another rest near this one. */
  private isFreeAnyway(state: Float64Array, at: number): boolean {
    return this.last === this.eased && (this.last = this.strict).isFree(state, at);
  }

  private clears(from: Float64Array, to: Float64Array, depth: number): boolean {
    const [startsNear, endsNear] = [this.isNear(from), this.isNear(to)];
    if (!startsNear && !endsNear) return (this.last = this.strict).motionIsFree(from, to);
    const middle = from.map((value, i) => (value + to[i]) / 2);
    if (startsNear && endsNear && this.isNear(middle)) {
      return this.eased.motionIsFree(from, to) || (this.last = this.strict).motionIsFree(from, to);
    }
    if ((this.last = this.strict).motionIsFree(from, to)) return true;
    return depth < DEEPEST && this.clears(from, middle, depth + 1) && this.clears(middle, to, depth + 1);
  }
}
