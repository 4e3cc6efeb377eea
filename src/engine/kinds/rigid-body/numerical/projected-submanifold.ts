import { agreement, shiftBetween, STATE_SIZE, stateDistance, turnBetween } from '../../../math/se3.ts';
import type { Body } from '../body.ts';
import { ALL_POSES, Pace, Submanifold, type StepTest } from '../submanifold.ts';
import type { Projector } from './projector.ts';

/** Shares of the problem's size: the longest piece of a motion, and how far its middle may lie from its chord's. */
const LONGEST_PIECE = 1 / 20;
const SAG = 1 / 2000;
const LARGEST_TURN = 0.5;
/** Each half of a motion must be at most this share of the whole. Across a gap between sheets it never is. */
const SHRINKAGE = 0.85;
const DEEPEST = 24;
const PACE_SAMPLES = 12;
const PACE_ALLOWANCE = 1.1;

export interface Survey {
  readonly dimension: number;
  /** The side of a cube with the submanifold's volume. */
  readonly side: number;
  /** Tells the poses of this submanifold from others that meet its constraints. */
  readonly holds: (state: Float64Array) => boolean;
}

/**
 * The poses that meet constraints without a closed form. Its coordinates are those of SE(3), projected. A motion
 * is found by projecting its middle, then the middles of its halves, so it is the same either way round.
 */
export class ProjectedSubmanifold extends Submanifold {
  override readonly dimension: number;
  /** Its edges are short enough to be drawn straight. */
  override readonly isFlat = true;

  private readonly middles = Array.from({ length: DEEPEST + 1 }, () => new Float64Array(STATE_SIZE));
  private readonly chord = new Float64Array(STATE_SIZE);
  private readonly located = new Float64Array(STATE_SIZE);
  private readonly piecePace = new Pace();

  constructor(
    readonly projector: Projector,
    private readonly body: Body,
    private readonly survey: Survey,
  ) {
    super(ALL_POSES, body);
    this.dimension = survey.dimension;
  }

  override extents(): number[] {
    return new Array<number>(this.dimension).fill(this.survey.side);
  }

  override embed(z: ArrayLike<number>, out: Float64Array): boolean {
    super.embed(z, out);
    return this.projector.project(out) && this.survey.holds(out);
  }

  /** A state within the tolerance lies on it as it is. */
  override locate(state: Float64Array, out: Float64Array = this.located): number {
    const { projector, survey } = this;
    out.set(state);
    const isOn = projector.mismatch(state) <= projector.tolerance || projector.project(out);
    return isOn && survey.holds(out) ? stateDistance(state, out, this.body.ball.radius) : Infinity;
  }

  override interpolate(a: Float64Array, b: Float64Array, t: number, out: Float64Array): Float64Array {
    let [from, to, share] = [a, b, t];
    for (let depth = 0, isLast = false; !isLast && depth <= DEEPEST; depth++) {
      const middle = this.middles[depth];
      isLast = this.bisect(from, to, middle, SAG * this.body.size) !== 'curved';
      [from, to, share] = share < 0.5 ? [from, middle, 2 * share] : [middle, to, 2 * share - 1];
    }
    this.projector.project(super.interpolate(from, to, share, out));
    return out;
  }

  /** An estimate, which only spaces waypoints. Collisions are checked on the straight pieces. */
  override pace(a: Float64Array, b: Float64Array, out: Pace): Pace {
    Object.assign(out, new Pace());
    for (let i = 1, from = a; i <= PACE_SAMPLES; i++) {
      const to = this.interpolate(a, b, i / PACE_SAMPLES, new Float64Array(STATE_SIZE));
      const piece = this.body.anywhere.pace(from, to, this.piecePace);
      for (const key of ['speed', 'turn', 'shift'] as const) {
        out[key] = Math.max(out[key], PACE_ALLOWANCE * PACE_SAMPLES * piece[key]);
      }
      from = to;
    }
    return out;
  }

  override everyPiece(a: Float64Array, b: Float64Array, test: StepTest): boolean {
    return this.follow(a, b, SAG * this.body.size, test, 0);
  }

  override hasGap(a: Float64Array, b: Float64Array): boolean {
    return !this.follow(a, b, 2 * this.projector.tolerance, () => true, 0);
  }

  private follow(a: Float64Array, b: Float64Array, sag: number, test: StepTest, depth: number): boolean {
    const middle = this.middles[depth];
    const shape = this.bisect(a, b, middle, sag);
    if (shape === 'straight') return test(a, middle) && test(middle, b);
    if (shape === 'broken' || depth === DEEPEST) return false;
    return this.follow(a, middle, sag, test, depth + 1) && this.follow(middle, b, sag, test, depth + 1);
  }

  private bisect(
    a: Float64Array,
    b: Float64Array,
    middle: Float64Array,
    sag: number,
  ): 'straight' | 'curved' | 'broken' {
    const { chord, projector } = this;
    const { reach } = projector;
    const sign = agreement(a, b) < 0 ? -1 : 1;
    const length = Math.sqrt(2 + 2 * sign * agreement(a, b));
    for (let i = 0; i < STATE_SIZE; i++)
      middle[i] = chord[i] = i < 3 ? (a[i] + b[i]) / 2 : (a[i] + sign * b[i]) / length;
    if (!projector.project(middle)) return 'broken';
    const isShort = shiftBetween(a, b) <= LONGEST_PIECE * this.body.size && turnBetween(a, b) <= LARGEST_TURN;
    if (isShort && stateDistance(chord, middle, reach) <= sag) return 'straight';
    const longerHalf = Math.max(stateDistance(a, middle, reach), stateDistance(middle, b, reach));
    return longerHalf <= SHRINKAGE * stateDistance(a, b, reach) ? 'curved' : 'broken';
  }
}
