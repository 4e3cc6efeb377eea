import type { SolidPair } from '../collision/hierarchy.ts';
import type { Bezier } from '../math/bezier.ts';

/** Variables that move some bodies and no others, such as the joints of one arm out of two. */
export interface Limb {
  readonly variables: readonly number[];
  /** For states of these variables alone. It tests these bodies as if no other limb were there. */
  readonly bodies: BodyChecker;
}

/** Collision of solid bodies, which formulas cannot express. The angles of a `to` continue those of its `from`. */
export interface BodyChecker {
  /** The state stands in the array from an index on. */
  isFree(state: Float64Array, at?: number): boolean;
  /** True only if every state on the straight segment is free. */
  motionIsFree(from: Float64Array, to: Float64Array, fromAt?: number, toAt?: number): boolean;
  /** Whether this many states are free, spread evenly over the segment after `from`. For searches: it proves nothing. */
  seemsFree(from: Float64Array, to: Float64Array, samples: number): boolean;
  /** As `motionIsFree`, and the next `firstBlockedStep` need not clear this segment again. */
  certify(from: Float64Array, to: Float64Array): boolean;
  /** The first waypoint that is not free or has no free step to it, or −1. Steps in a line are cleared as one. */
  firstBlockedStep(points: Float64Array, width: number): number;
  /** Right after a test of a segment has failed: the share of the way at which it did. */
  blockedAt(): number;
  /**
   * Right after a test has found a contact: the gap between those two solids in another state, or zero if they touch
   * there too. It writes the gap's gradient, which is the normal of the wall that they form among the states.
   */
  wall(state: Float64Array, gradient: Float64Array, at?: number, gradientAt?: number): number;
  /** True only if every state on the curve is free. */
  curveIsFree(curve: Bezier): boolean;
  /** Two solids that touch in this state, or null. */
  contact(state: Float64Array): SolidPair | null;
  /** The same in words. */
  describeContact(state: Float64Array): string | null;
  /**
   * If a state is blocked only because solids rest on the world: bodies that may leave that place and arrive at it, and
   * elsewhere are as `others`.
   */
  restingAt(state: Float64Array, others?: BodyChecker): BodyChecker | undefined;
  /** None unless there are at least two. */
  limbs(): readonly Limb[];
  /** The same bodies for states whose coordinates are in these units. Curves keep the file's. */
  inUnits(units: ArrayLike<number>): BodyChecker;
}
