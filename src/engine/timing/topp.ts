// Pham and Pham, "A New Approach to Time-Optimal Path Parameterization Based on Reachability Analysis" (TOPP-RA).
// Along a curve q(s), with x = ṡ², the velocity is q′√x and the acceleration q′·x′/2 + q″·x: linear in x.
import type { RateLimits } from '../problem/timing.ts';
import { Jet, type Knot } from './spline.ts';

/** A curve has at least this many intervals, and its slope changes by at most so much within one. */
const FEWEST_INTERVALS = 100;
const MOST_TURN = 0.025;
const MOST_INTERVALS_IN_PIECE = 32;
/** The first and last interval are halved this often, for limits under which full speed is reached at once. */
const HALVINGS = 6;
const MOST_PIVOTS = 50;

/** A curve's motion from rest to rest. In interval i, on `pieces[i]`, s̈ is constant. */
export interface Profile {
  readonly along: readonly number[];
  readonly pieces: readonly number[];
  /** ṡ and the time at the ends of the intervals. */
  readonly speeds: Float64Array;
  readonly times: Float64Array;
}

function gridOf(knots: readonly Knot[]): { along: number[]; pieces: number[] } {
  const last = knots.length - 1;
  const longest = (knots[last].along - knots[0].along) / FEWEST_INTERVALS;
  const [along, pieces]: number[][] = [[], []];
  for (let piece = 0; piece < last; piece++) {
    const [from, to] = [knots[piece], knots[piece + 1]];
    const length = to.along - from.along;
    let turn = 0;
    for (let j = 0; j < from.point.length; j++) {
      const mean = (to.point[j] - from.point[j]) / length;
      turn = Math.max(turn, Math.abs(mean - from.slope[j]) + Math.abs(to.slope[j] - mean));
    }
    const count = Math.ceil(Math.max(length / longest, Math.min(turn / MOST_TURN, MOST_INTERVALS_IN_PIECE)));
    const add = (steps: number): void => {
      along.push(from.along + (length * steps) / count);
      pieces.push(piece);
    };
    add(0);
    for (let i = HALVINGS; piece === 0 && i > 0; i--) add(0.99 / (1 << i));
    for (let i = 1; i < count; i++) add(i);
    for (let i = 1; piece === last - 1 && i <= HALVINGS; i++) add(count - 0.99 / (1 << i));
  }
  along.push(knots[last].along);
  return { along, pieces };
}

/** What the limits allow in one interval, for x at its beginning and y at its end: rows |y − gain·x| ≤ room. */
class Stage {
  /** The most that x and y may be, whatever the other is. */
  mostX = 0;
  mostY = 0;
  private count = 0;
  private readonly gains: Float64Array;
  private readonly rooms: Float64Array;
  private readonly first: Jet;
  private readonly second: Jet;

  constructor(private readonly limits: RateLimits) {
    const size = limits.velocity.length;
    [this.gains, this.rooms] = [1, 2].map(() => new Float64Array(2 * size));
    [this.first, this.second] = [new Jet(size), new Jet(size)];
  }

  set(from: Knot, to: Knot, begin: number, end: number): void {
    const { velocity, acceleration } = this.limits;
    const first = this.first.between(from, to, begin);
    const second = this.second.between(from, to, end);
    const rate = 0.5 / (end - begin);
    this.count = 0;
    this.mostX = this.mostY = Infinity;
    for (let j = 0; j < velocity.length; j++) {
      const p = first.slope[j];
      const q = second.slope[j];
      this.mostX = Math.min(this.mostX, (velocity[j] * velocity[j]) / (p * p));
      this.mostY = Math.min(this.mostY, (velocity[j] * velocity[j]) / (q * q));
      this.add(first.bend[j] - p * rate, p * rate, acceleration[j]);
      this.add(-q * rate, second.bend[j] + q * rate, acceleration[j]);
    }
  }

  /** The controllable set: the largest x from which some y up to `most` is reached. */
  largestX(most: number): number {
    const { gains, rooms, count } = this;
    let x = this.mostX;
    for (let i = 0; i < count; i++) if (gains[i] > 0) x = Math.min(x, (most + rooms[i]) / gains[i]);
    // The room for y is concave in x, so Newton's method finds where it closes in a few steps.
    for (let pivot = 0; pivot < MOST_PIVOTS && count; pivot++) {
      let upper = 0;
      let lower = 0;
      for (let i = 1; i < count; i++) {
        if (gains[i] * x + rooms[i] < gains[upper] * x + rooms[upper]) upper = i;
        if (gains[i] * x - rooms[i] > gains[lower] * x - rooms[lower]) lower = i;
      }
      const closing = (rooms[upper] + rooms[lower]) / (gains[lower] - gains[upper]);
      if (!(closing > 0 && closing < x)) break;
      x = closing;
    }
    return x;
  }

  largestY(x: number, most: number): number {
    let y = most;
    for (let i = 0; i < this.count; i++) y = Math.min(y, this.gains[i] * x + this.rooms[i]);
    return Math.max(0, y);
  }

  /** |ofX·x + ofY·y| ≤ limit. */
  private add(ofX: number, ofY: number, limit: number): void {
    // Where a larger x forces a smaller y, greed would end in a halt. Holding x to a steady speed prevents that.
    if (ofX * ofY >= 0) {
      const steady = limit / Math.abs(ofX + ofY);
      this.mostX = Math.min(this.mostX, steady);
      this.mostY = Math.min(this.mostY, steady);
      return;
    }
    this.gains[this.count] = -ofX / ofY;
    this.rooms[this.count++] = limit / Math.abs(ofY);
  }
}

/** The largest magnitude, between its ends, of the parabola through three evenly spaced values. */
function peak(first: number, middle: number, last: number): number {
  const tilt = (last - first) / 2;
  const bow = (first + last) / 2 - middle;
  const vertex = Math.abs(tilt) < 2 * Math.abs(bow) ? middle - (tilt * tilt) / (4 * bow) : 0;
  return Math.max(Math.abs(first), Math.abs(last), Math.abs(vertex));
}

/** The factor by which time must be stretched for the limits to hold inside the intervals too. */
function excess(
  knots: readonly Knot[],
  { along, pieces, speeds }: Omit<Profile, 'times'>,
  limits: RateLimits,
): number {
  const { velocity, acceleration } = limits;
  const [first, middle, last] = [1, 2, 3].map(() => new Jet(velocity.length));
  let worst = 1;
  for (let i = 0; i < pieces.length; i++) {
    const from = knots[pieces[i]];
    const to = knots[pieces[i] + 1];
    first.between(from, to, along[i]);
    middle.between(from, to, (along[i] + along[i + 1]) / 2);
    last.between(from, to, along[i + 1]);
    const x = speeds[i] * speeds[i];
    const y = speeds[i + 1] * speeds[i + 1];
    const push = (y - x) / (2 * (along[i + 1] - along[i]));
    for (let j = 0; j < velocity.length; j++) {
      const p = first.slope[j];
      const q = middle.slope[j];
      const r = last.slope[j];
      const squaredVelocity = peak(p * p * x, (q * q * (x + y)) / 2, r * r * y);
      const largest = peak(
        p * push + first.bend[j] * x,
        q * push + (middle.bend[j] * (x + y)) / 2,
        r * push + last.bend[j] * y,
      );
      worst = Math.max(worst, squaredVelocity / (velocity[j] * velocity[j]), largest / acceleration[j]);
    }
  }
  return Math.sqrt(worst);
}

/** The quickest motion along a spline, from rest to rest. `speedLimit` may hold ṡ down further in places. */
export function parameterise(
  knots: readonly Knot[],
  limits: RateLimits,
  speedLimit: (begin: number, end: number) => number = () => Infinity,
): Profile {
  const { along, pieces } = gridOf(knots);
  const stage = new Stage(limits);
  const setStage = (i: number): void =>
    stage.set(knots[pieces[i]], knots[pieces[i] + 1], along[i], along[i + 1]);
  const squared = new Float64Array(along.length);
  for (let i = pieces.length - 1; i >= 0; i--) {
    setStage(i);
    const most = speedLimit(along[i], along[i + 1]);
    squared[i + 1] = Math.min(squared[i + 1], stage.mostY, most * most);
    squared[i] = i && Math.min(stage.largestX(squared[i + 1]), most * most);
  }
  for (let i = 0; i < pieces.length; i++) {
    setStage(i);
    squared[i + 1] = stage.largestY(squared[i], squared[i + 1]);
  }
  const speeds = squared.map(Math.sqrt);
  const stretch = excess(knots, { along, pieces, speeds }, limits);
  const times = new Float64Array(along.length);
  for (let i = 0; i < pieces.length; i++) {
    speeds[i + 1] /= stretch;
    times[i + 1] = times[i] + (2 * (along[i + 1] - along[i])) / (speeds[i] + speeds[i + 1]);
  }
  return { along, pieces, speeds, times };
}
