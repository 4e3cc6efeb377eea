import { rounded } from '../../../manifold/ends.ts';
import { copy } from '../../../math/vectors.ts';
import type { Fault, Settings, Trajectory } from '../../../problem/problem.ts';
import { torqueLimits, type DynamicProblem } from './model.ts';
import { CASH_KARP, RungeKutta } from './runge-kutta.ts';
import { StateSpace } from './state-space.ts';

/** All are distances in the weighted coordinates of `StateSpace`, at the problem's own weight of rates. */
export const MOST_DRIFT = 1e-8;
const MOST_END_ERROR = 1e-9;
const LONGEST_STEP = 0.25;
/** A step may miss its row by this share of its own length, plus rounding: short steps cannot hide a jump. */
const MOST_MISS = 1e-4;
const ROUNDING = 1e-8;
const MOST_SUBSTEPS = 1024;

function separation(a: Float64Array, b: Float64Array): number {
  return Math.sqrt(a.reduce((total, value, i) => total + (value - b[i]) ** 2, 0));
}

/** Checks rows and steps by a method that no planner uses: Cash and Karp's, with error control. */
class Checker {
  readonly space: StateSpace;
  private readonly integrator: RungeKutta;
  private readonly reached: Float64Array;

  constructor(
    private readonly problem: DynamicProblem,
    settings: Settings,
  ) {
    this.space = new StateSpace(problem.model, problem.rateWeight, torqueLimits(problem.motors, settings));
    this.integrator = new RungeKutta(this.space, CASH_KARP);
    this.reached = this.space.vector();
  }

  /** `row` is in the file's units and `state` is the same, weighted. */
  rowFault(row: Float64Array, state: Float64Array): string | null {
    if (!row.every(Number.isFinite)) return 'is not a list of finite numbers';
    const drift = this.space.drift(state);
    if (!(drift <= MOST_DRIFT)) return `is ${rounded(drift)} off the state manifold`;
    const { rateLimits, surroundings } = this.problem.model;
    const size = rateLimits.length;
    const fast = rateLimits.findIndex((limit, i) => Math.abs(row[size + i]) > limit);
    if (fast >= 0) return `breaks the rate limit of "${this.problem.variables[fast].name}"`;
    const positions = row.subarray(0, size);
    return surroundings.isFree(positions) ? null : surroundings.describe(positions);
  }

  stepFault(from: Float64Array, to: Float64Array, torques: Float64Array, duration: number): string | null {
    const { space, reached } = this;
    if (!(duration > 0 && duration < Infinity)) return 'does not come later than the one before';
    const strained = torques.findIndex((torque, j) => !(Math.abs(torque) <= space.limits[j]));
    if (strained >= 0) return `is reached with too much torque at "${this.problem.motors[strained].name}"`;
    const length = separation(from, to);
    const half = space.size / 2;
    if (separation(from.subarray(0, half), to) > LONGEST_STEP) return 'is too far from the one before';
    const allowed = MOST_MISS * length + ROUNDING;
    const action = torques.map((torque, j) => torque / space.limits[j]);
    if (!this.integrate(from, action, duration, allowed / 4)) return 'ends a step that cannot be integrated';
    const miss = separation(reached, to);
    if (!(miss <= allowed)) return `is ${rounded(miss)} away from where the torques lead`;
    return space.canMove(from, to) ? null : 'is reached through an obstacle';
  }

  private integrate(from: Float64Array, action: Float64Array, duration: number, tolerance: number): boolean {
    const { integrator, reached } = this;
    for (let steps = 1; steps <= MOST_SUBSTEPS; steps *= 2) {
      copy(reached, from);
      let done = 0;
      for (; done < steps; done++) {
        integrator.advance(reached, action, duration / steps);
        if (!(integrator.errorRate() * duration <= tolerance)) break;
      }
      if (done === steps) return true;
    }
    return false;
  }
}

function fault(waypoint: number, finding: string): Fault {
  return { waypoint, reason: `waypoint ${waypoint} ${finding}` };
}

export function verifyMotion(problem: DynamicProblem, motion: Trajectory, settings: Settings): Fault | null {
  const { points, times, actions } = motion;
  const checker = new Checker(problem, settings);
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
    !(space.metric.distance(slice(states, i), space.weigh(end)) <= MOST_END_ERROR);
  if (misses(0, problem.start)) return fault(0, 'is not the start');
  for (let i = 0; i < count; i++) {
    const state = slice(states, i);
    let reason = checker.rowFault(slice(points, i), state);
    if (i > 0) {
      const torques = slice(actions, i - 1, space.motorCount);
      reason ??= checker.stepFault(slice(states, i - 1), state, torques, times[i] - times[i - 1]);
    }
    if (reason) return fault(i, reason);
  }
  return misses(count - 1, problem.goal) ? fault(count - 1, 'is not the goal') : null;
}
