import { rounded } from '../../../manifold/ends.ts';
import { hypot } from '../../../math/elementary.ts';
import { norm } from '../../../math/vectors.ts';
import type { Fault, PrintedTrajectory, Settings } from '../../../problem/problem.ts';
import { CurveLimits, RESOLUTION } from './curve-limits.ts';
import { torqueLimits, type DynamicProblem } from './model.ts';
import { StateSpace } from './state-space.ts';
import { TrueMotion } from './true-motion.ts';

/** All are distances in the weighted coordinates of `StateSpace`, at the problem's own weight of rates. */
export const MOST_DRIFT = 1e-8;
const MOST_END_ERROR = 1e-9;
/** A step may miss its row by this share of its own length, plus rounding: short steps cannot hide a jump. */
const MOST_MISS = 1e-4;
const ROUNDING = 1e-8;
/** Nor can long ones, since a change of position counts for no more than this. */
const MOST_COUNTED_TRAVEL = 0.25;
/** A smaller miss is the error of integrating, which must not carry a goal that rests on a limit over it. */
const NEGLIGIBLE_MISS = 1e-6;

/** However coarsely a file is printed, no more than this is put down to it: as a distance, and as a share of a torque. */
const MOST_PRINTING_ERROR = 1e-3;

const THROUGH_OBSTACLE = 'is reached through an obstacle';

function separation(a: Float64Array, b: Float64Array): number {
  return Math.sqrt(a.reduce((total, value, i) => total + (value - b[i]) ** 2, 0));
}

/** Checks rows, and the true motion from each to the next. */
class Checker {
  readonly space: StateSpace;
  private readonly motion: TrueMotion;
  private readonly jointLimits: CurveLimits;
  private readonly rateLimits: CurveLimits;

  constructor(
    private readonly problem: DynamicProblem,
    settings: Settings,
    private readonly printingError: (value: number) => number = () => 0,
  ) {
    const { surroundings, units, rateLimits } = problem.model;
    this.space = new StateSpace(problem.model, problem.rateWeight, torqueLimits(problem.motors, settings));
    this.motion = new TrueMotion(this.space);
    this.jointLimits = new CurveLimits(
      surroundings.lowest.map((limit, i) => limit - RESOLUTION * units[i]),
      surroundings.highest.map((limit, i) => limit + RESOLUTION * units[i]),
    );
    const fastest = rateLimits.map((limit) => limit * (1 + RESOLUTION));
    this.rateLimits = new CurveLimits(
      fastest.map((limit) => -limit),
      fastest,
    );
  }

  /** `row` is in the file's units and `state` is the same, weighted. */
  rowFault(row: Float64Array, state: Float64Array): string | null {
    if (!row.every(Number.isFinite)) return 'is not a list of finite numbers';
    const drift = this.space.drift(state);
    // An error in a position also shows in the constraints on rates, in proportion to those.
    const blur = 4 * this.blurOf(state) * (1 + norm(state.subarray(state.length / 2)));
    if (!(drift <= MOST_DRIFT + blur)) return `is ${rounded(drift)} off the state manifold`;
    const { rateLimits, surroundings } = this.problem.model;
    const size = rateLimits.length;
    const fast = rateLimits.findIndex((limit, i) => Math.abs(row[size + i]) > limit);
    if (fast >= 0) return `breaks the rate limit of "${this.problem.variables[fast].name}"`;
    const positions = row.subarray(0, size);
    return surroundings.isFree(positions) ? null : surroundings.describe(positions);
  }

  stepFault(
    from: Float64Array,
    to: Float64Array,
    torques: Float64Array,
    [began, ended]: Float64Array,
  ): string | null {
    const { space, motion, printingError } = this;
    const duration = ended - began;
    if (!(duration > 0 && duration < Infinity)) return 'does not come later than the one before';
    const strained = torques.findIndex(
      (torque, j) =>
        !(
          Math.abs(torque) <=
          space.limits[j] + Math.min(printingError(torque), MOST_PRINTING_ERROR * space.limits[j])
        ),
    );
    if (strained >= 0) return `is reached with too much torque at "${this.problem.motors[strained].name}"`;
    const action = torques.map((torque, j) => torque / space.limits[j]);
    let finding: string | null = null;
    const arrives = motion.follow(from, action, duration, (isLast) => {
      if (isLast && separation(motion.state, to) <= NEGLIGIBLE_MISS) motion.endAt(to);
      finding ??= this.pieceFault();
    });
    if (!arrives) return 'ends a step that cannot be integrated';
    const half = space.size / 2;
    const travel = Math.min(MOST_COUNTED_TRAVEL, space.travel(from, to));
    const length = hypot(travel, separation(from.subarray(half), to.subarray(half)));
    const miss = separation(motion.state, to);
    const lag = (printingError(began) + printingError(ended)) * norm(space.rate);
    const blur = 2 * (this.blurOf(from) + this.blurOf(to)) + Math.min(lag, MOST_PRINTING_ERROR);
    if (!(miss <= MOST_MISS * length + ROUNDING + blur))
      return `is ${rounded(miss)} away from where the torques lead`;
    return finding ?? (miss <= NEGLIGIBLE_MISS || space.canMove(motion.state, to) ? null : THROUGH_OBSTACLE);
  }

  /** How far printing may have moved a weighted state. */
  blurOf(state: Float64Array): number {
    const { space, printingError } = this;
    return Math.min(MOST_PRINTING_ERROR, norm(space.weigh(space.unweigh(state).map(printingError))));
  }

  private pieceFault(): string | null {
    const { positions, rates } = this.motion;
    const { variables, model } = this.problem;
    const outside = this.jointLimits.broken(positions);
    if (outside >= 0) return `is reached by passing a limit of "${variables[outside].name}"`;
    const fast = this.rateLimits.broken(rates);
    if (fast >= 0) return `is reached by breaking the rate limit of "${variables[fast].name}"`;
    return model.surroundings.curveIsFree(positions) ? null : THROUGH_OBSTACLE;
  }
}

function fault(waypoint: number, finding: string): Fault {
  return { waypoint, reason: `waypoint ${waypoint} ${finding}` };
}

export function verifyMotion(
  problem: DynamicProblem,
  motion: PrintedTrajectory,
  settings: Settings,
  giveUp?: () => boolean,
): Fault | null {
  const { points, times, actions } = motion;
  const checker = new Checker(problem, settings, motion.rounding);
  const { space } = checker;
  const count = points.length / space.size;
  if (!count || times?.length !== count || actions?.length !== (count - 1) * space.motorCount) {
    return {
      waypoint: 0,
      reason: 'a motion needs a time for every row and a torque per motor for every step',
    };
  }
  const states = space.weigh(points);
  const slice = (values: Float64Array, i: number, width = space.size): Float64Array =>
    values.subarray(i * width, (i + 1) * width);
  const misses = (i: number, end: Float64Array): boolean =>
    !(
      space.metric.distance(slice(states, i), space.weigh(end)) <=
      MOST_END_ERROR + checker.blurOf(slice(states, i))
    );
  if (misses(0, problem.start)) return fault(0, 'is not the start');
  for (let i = 0; i < count; i++) {
    if (i > 0 && giveUp?.()) return fault(i, 'was not checked in time');
    const state = slice(states, i);
    let reason = checker.rowFault(slice(points, i), state);
    if (i > 0) {
      const torques = slice(actions, i - 1, space.motorCount);
      reason ??= checker.stepFault(slice(states, i - 1), state, torques, times.subarray(i - 1, i + 1));
    }
    if (reason) return fault(i, reason);
  }
  return misses(count - 1, problem.goal) ? fault(count - 1, 'is not the goal') : null;
}
