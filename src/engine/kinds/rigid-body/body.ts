import { boundsOf } from '../../collision/collider.ts';
import type { SolidPair } from '../../collision/hierarchy.ts';
import { CollisionScene, type Motion } from '../../collision/scene.ts';
import type { Solid } from '../../collision/shape.ts';
import { coverOf } from '../../collision/solid.ts';
import { POSE_SIZE } from '../../math/pose.ts';
import { STATE_SIZE, writePose } from '../../math/se3.ts';
import { minus, norm } from '../../math/vector3.ts';
import { depthIn, diagonalOf, type Bounds } from './bounds.ts';
import { EPSILON } from './solver/tolerance.ts';
import { ALL_POSES, Pace, Submanifold, type Space, type StepTest } from './submanifold.ts';

/** A curved motion is followed in up to 2 to this power pieces to see that it stays in bounds. */
const BOUNDS_DEPTH = 6;

function ballAround(solids: readonly Solid[]): Space['ball'] {
  const covers = solids.map(coverOf);
  const { centre } = boundsOf(covers.flatMap(({ centres }) => centres));
  const radius = covers
    .flatMap(({ centres, radius }) => centres.map((point) => norm(minus(point, centre)) + radius))
    .reduce((most, reach) => Math.max(most, reach));
  return { centre, radius };
}

/** The moving body among its obstacles: which states and motions are free. */
export class Body implements Space {
  readonly bounds: Bounds;
  readonly ball: Space['ball'];
  /** The length that stands for the whole problem. */
  readonly size: number;
  /** How far a state may be from a submanifold, an end or the bounds and still count as on or in them. */
  readonly tolerance: number;
  /** SE(3), whose coordinates are the state itself. */
  readonly anywhere: Submanifold;

  private readonly pose = new Float64Array(POSE_SIZE);
  private readonly state = new Float64Array(STATE_SIZE);
  private readonly pace = new Pace();
  private readonly scene: CollisionScene;
  private readonly motion: Motion;
  /** The motion being checked. */
  private along: Submanifold;
  private from: Float64Array = this.state;
  private to: Float64Array = this.state;

  constructor(solids: readonly Solid[], obstacles: readonly Solid[], bounds: Bounds) {
    this.bounds = bounds;
    this.ball = ballAround(solids);
    this.size = Math.max(diagonalOf(bounds), 2 * this.ball.radius);
    this.tolerance = 4 * EPSILON * this.size;
    this.anywhere = new Submanifold(ALL_POSES, this);
    this.along = this.anywhere;
    const pairs = solids.flatMap((solid) => obstacles.map((obstacle): SolidPair => [solid, obstacle]));
    this.scene = new CollisionScene(pairs.length ? [pairs] : [], this.pose);
    this.motion = {
      place: (t) => writePose(this.stateAt(t), this.pose),
      speed: new Float64Array(1),
      acceleration: new Float64Array(1),
    };
  }

  inBounds(state: Float64Array): boolean {
    return depthIn(this.bounds, state) >= -this.tolerance;
  }

  /** A solid of the body and an obstacle that touch, or null. */
  contact(state: Float64Array): SolidPair | null {
    writePose(state, this.pose);
    return this.scene.contact();
  }

  isFree(state: Float64Array): boolean {
    return this.inBounds(state) && !this.contact(state);
  }

  /**
   * The local planner (CONNECT), between coordinates whose states are in bounds. It bisects until each piece of the
   * motion is shorter than the distance to the obstacles, so none is too thin to be noticed.
   */
  canMove(along: Submanifold, from: Float64Array, to: Float64Array): boolean {
    if (along.everyPiece) return along.everyPiece(from, to, this.canGoStraight);
    const { speed, acceleration, swerve } = along.pace(from, to, this.pace);
    this.along = along;
    this.from = from;
    this.to = to;
    this.motion.speed[0] = speed;
    this.motion.acceleration[0] = acceleration;
    return (swerve === 0 || this.staysInBounds(0.5, 0.5, BOUNDS_DEPTH)) && this.scene.staysFree(this.motion);
  }

  private readonly canGoStraight: StepTest = (from, to) =>
    this.inBounds(to) && this.canMove(this.anywhere, from, to);

  private stateAt(t: number): Float64Array {
    return this.along.interpolate(this.from, this.to, t, this.state);
  }

  private staysInBounds(middle: number, half: number, levels: number): boolean {
    const depth = depthIn(this.bounds, this.stateAt(middle));
    if (!(depth >= -this.tolerance)) return false;
    if (levels === 1 || depth > this.pace.shift * half) return true;
    return (
      this.staysInBounds(middle - half / 2, half / 2, levels - 1) &&
      this.staysInBounds(middle + half / 2, half / 2, levels - 1)
    );
  }
}
