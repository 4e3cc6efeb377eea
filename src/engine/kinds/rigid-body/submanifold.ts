import { Metric } from '../../math/metric.ts';
import { quaternionAt } from '../../math/quaternion.ts';
import { ORIENTATION, shiftBetween, STATE_SIZE, stateDistance, toBody, toWorld } from '../../math/se3.ts';
import { norm, ORIGIN, type Vector3 } from '../../math/vector3.ts';
import type { Bounds, Range } from './bounds.ts';
import { blend, embed, extentsOf, squaredDistanceIn } from './factor.ts';
import { Rotation } from './rotation.ts';
import type { Side } from './solver/constraint.ts';
import { ANY_ROTATION } from './solver/rotations.ts';
import type { Branch } from './solver/solve.ts';
import { Translation } from './translation.ts';

/** What a submanifold needs to know of its problem. */
export interface Space {
  /** Where the body's origin may be. */
  readonly bounds: Bounds;
  /** A ball in the body's frame that holds it. In distances, a radian counts as its radius. */
  readonly ball: { readonly centre: Vector3; readonly radius: number };
}

/** Upper bounds on a motion that takes unit time. */
export class Pace {
  /** Of any point of the body. */
  speed = 0;
  acceleration = 0;
  /** The angular speed. */
  turn = 0;
  /** The speed and the acceleration of the body's origin. */
  shift = 0;
  swerve = 0;
}

/** Whether the body may go straight from one state to the next. */
export type StepTest = (from: Float64Array, to: Float64Array) => boolean;

export const ALL_POSES: Branch = { rotations: ANY_ROTATION, placement: null };

/** No submanifold has more coordinates than SE(3). */
export const MOST_COORDINATES = STATE_SIZE;

/** A branch of a solution as the closed-form map T(z), with its inverse, its distances and its motions. */
export class Submanifold {
  readonly translation: Translation;
  readonly rotation: Rotation;
  /** The side of the point that stays on the locus, and that point. */
  readonly side: Side;
  readonly anchor: Vector3;
  /** Of each parameter: those of the translation, then those of the rotation. */
  readonly ranges: readonly Range[];
  readonly dimension: number;
  /** Whether the body's origin moves straight in every motion. */
  readonly isFlat: boolean;
  /** On coordinates. It takes the chord for the arc between unit vectors, and tells q from −q. */
  readonly metric: Metric;

  private readonly radius: number;
  private readonly centre: Float64Array;
  private readonly origin = new Float64Array(3);
  private readonly fixedPoint: Float64Array;
  private readonly onLocus = new Float64Array(3);
  private readonly between = new Float64Array(MOST_COORDINATES);
  private readonly probe = new Float64Array(STATE_SIZE);

  constructor({ placement, rotations }: Branch, { bounds, ball }: Space) {
    const translation = new Translation(placement, bounds);
    const rotation = new Rotation(rotations, translation.weights.length, ball.radius);
    this.translation = translation;
    this.rotation = rotation;
    this.side = placement?.side ?? 'body';
    this.anchor = placement?.point ?? ORIGIN;
    this.ranges = [...translation.ranges, ...rotation.ranges];
    this.dimension = this.ranges.length;
    this.isFlat =
      this.side === 'body' &&
      norm(this.anchor) === 0 &&
      !translation.round &&
      !translation.periodic.includes(true);
    this.metric = new Metric(
      [...translation.periodic, ...rotation.periodic],
      [...translation.weights, ...rotation.weights],
    );
    this.radius = ball.radius;
    this.centre = Float64Array.from(ball.centre);
    this.fixedPoint = Float64Array.from(this.anchor);
  }

  /** The sides of a box with the submanifold's volume. */
  extents(): number[] {
    return [...extentsOf(this.translation), ...extentsOf(this.rotation)];
  }

  /** From parameters within `ranges` to coordinates. False if they lead to none. */
  embed(z: ArrayLike<number>, out: Float64Array): boolean {
    embed(this.translation, z, 0, out);
    embed(this.rotation, z, this.translation.ranges.length, out);
    return true;
  }

  /** T(z). */
  stateFor(z: ArrayLike<number>): Float64Array {
    this.embed(z, this.between);
    return this.toState(this.between, new Float64Array(STATE_SIZE));
  }

  /** The translation is S − R·P for a point P of the body, and Q − R·S for a point Q of the world. */
  toState(coordinates: Float64Array, out: Float64Array): Float64Array {
    this.rotation.orient(coordinates, out);
    this.translation.place(coordinates, this.onLocus);
    const inBody = this.side === 'body' ? this.fixedPoint : this.onLocus;
    const inWorld = this.side === 'body' ? this.onLocus : this.fixedPoint;
    const x = out[ORIENTATION];
    const y = out[ORIENTATION + 1];
    const z = out[ORIENTATION + 2];
    const w = out[ORIENTATION + 3];
    const swingX = 2 * (y * inBody[2] - z * inBody[1]);
    const swingY = 2 * (z * inBody[0] - x * inBody[2]);
    const swingZ = 2 * (x * inBody[1] - y * inBody[0]);
    out[0] = inWorld[0] - (inBody[0] + w * swingX + y * swingZ - z * swingY);
    out[1] = inWorld[1] - (inBody[1] + w * swingY + z * swingX - x * swingZ);
    out[2] = inWorld[2] - (inBody[2] + w * swingZ + x * swingY - y * swingX);
    return out;
  }

  /** Writes the coordinates of a state's projection onto the submanifold, and gives the distance to it. */
  locate(state: Float64Array, out: Float64Array = this.between): number {
    this.rotation.locate(quaternionAt(state, ORIENTATION), out);
    this.translation.locate((this.side === 'body' ? toWorld : toBody)(state, this.anchor), out);
    return stateDistance(state, this.toState(out, this.probe), this.radius);
  }

  /** Along the submanifold, between coordinates. */
  distance(a: Float64Array, b: Float64Array): number {
    return Math.sqrt(squaredDistanceIn(this.translation, a, b) + squaredDistanceIn(this.rotation, a, b));
  }

  /** The state a share t of the way between two sets of coordinates. */
  interpolate(a: Float64Array, b: Float64Array, t: number, out: Float64Array): Float64Array {
    blend(this.translation, a, b, t, this.between);
    blend(this.rotation, a, b, t, this.between);
    return this.toState(this.between, out);
  }

  /** Bounds the motion that `interpolate` makes. */
  pace(a: Float64Array, b: Float64Array, out: Pace): Pace {
    const turn = this.rotation.speed(a, b);
    const slide = this.translation.speed(a, b);
    // A locus that turns with the body adds the Coriolis term.
    const bend = this.translation.acceleration(a, b) + (this.side === 'world' ? 2 * turn * slide : 0);
    const arm = this.longestArm(this.centre, a, b, slide) + this.radius;
    const originArm = this.longestArm(this.origin, a, b, slide);
    out.turn = turn;
    out.shift = slide + turn * originArm;
    out.speed = slide + turn * arm;
    out.acceleration = bend + turn * turn * arm;
    out.swerve = bend + turn * turn * originArm;
    return out;
  }

  /** For a submanifold whose motions have no bounds in closed form: tests a motion as a chain of straight pieces. */
  everyPiece?(a: Float64Array, b: Float64Array, test: StepTest): boolean;

  /** For a submanifold of several sheets: whether two states near each other lie on different ones. */
  hasGap?(a: Float64Array, b: Float64Array): boolean;

  /** How far a point of the body gets from the point that the body turns about. */
  private longestArm(point: Float64Array, a: Float64Array, b: Float64Array, slide: number): number {
    if (this.side === 'body') return shiftBetween(point, this.fixedPoint);
    this.translation.place(a, this.onLocus);
    const first = shiftBetween(point, this.onLocus);
    this.translation.place(b, this.onLocus);
    return (first + shiftBetween(point, this.onLocus) + slide) / 2;
  }
}
