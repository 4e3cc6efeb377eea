import { Matrix, solve } from 'ml-matrix';
import { addScaled, dot } from '../../../math/vectors.ts';
import type { Plan } from './plan.ts';
import type { Controller } from './replay.ts';
import { CASH_KARP, RungeKutta } from './runge-kutta.ts';
import { NUDGE, type StateSpace } from './state-space.ts';
import { TrueMotion } from './true-motion.ts';

/** By Bryson's rule, an error of this size on the way, or of the second at the end, costs as much as a motor's reserve. */
const TOLERATED_ERROR = 0.3;
const TOLERATED_END_ERROR = 0.002;
/** A motor at its limit can still ease off, so it counts as having this share of it in reserve. */
const LEAST_RESERVE = 0.01;

/** The feedback from one row to the next, in the weighted coordinates of `StateSpace`. */
export interface Feedback {
  /** Orthonormal tangent vectors at the row, end to end: the chart in which errors are measured. */
  readonly basis: Float64Array;
  /** A row for each motor: the share of its limit to take off for each chart coordinate. */
  readonly gain: Matrix;
}

/** A time-varying linear-quadratic regulator about a plan, with a chart at each row. It keeps `space`'s torque limits. */
export class Tracking {
  readonly feedback: Feedback[] = [];

  private readonly states: Float64Array;
  private readonly motion: TrueMotion;
  private readonly integrator: RungeKutta;

  constructor(
    private readonly space: StateSpace,
    private readonly plan: Plan,
    timeScale: number,
  ) {
    this.states = space.weigh(plan.points);
    this.motion = new TrueMotion(space);
    this.integrator = new RungeKutta(space, CASH_KARP);
    const { dimension } = space;
    let costToGo = Matrix.eye(dimension).div(TOLERATED_END_ERROR ** 2);
    let nextBasis = this.basisAt(plan.times.length - 1);
    for (let row = plan.times.length - 2; row >= 0; row--) {
      const basis = this.basisAt(row);
      const share = (plan.times[row + 1] - plan.times[row]) / timeScale;
      const [byState, byAction] = this.linearise(row, basis, nextBasis);
      const reserves = Array.from(this.actionAt(row), (action) =>
        Math.max(LEAST_RESERVE, 1 - Math.abs(action)),
      );
      const actionCost = Matrix.diag(reserves.map((reserve) => share / reserve ** 2));
      const weighed = byAction.transpose().mmul(costToGo);
      const gain = solve(weighed.mmul(byAction).add(actionCost), weighed.mmul(byState));
      // Joseph's form of the Riccati recursion, which rounding cannot make indefinite.
      const closedLoop = byState.sub(byAction.mmul(gain));
      costToGo = Matrix.eye(dimension)
        .mul(share / TOLERATED_ERROR ** 2)
        .add(gain.transpose().mmul(actionCost).mmul(gain))
        .add(closedLoop.transpose().mmul(costToGo).mmul(closedLoop));
      this.feedback.push({ basis, gain });
      nextBasis = basis;
    }
    this.feedback.reverse();
  }

  readonly control: Controller = (row, state, action) => {
    const { size, metric } = this.space;
    const { basis, gain } = this.feedback[row];
    const error = this.space.vector();
    metric.difference(this.stateAt(row), state, error);
    for (let j = 0; j < action.length; j++) {
      for (let k = 0; k < gain.columns; k++) action[j] -= gain.get(j, k) * dot(error, basis, k * size);
      action[j] = Math.max(-1, Math.min(1, action[j]));
    }
  };

  private stateAt(row: number): Float64Array {
    return this.states.slice(row * this.space.size, (row + 1) * this.space.size);
  }

  private actionAt(row: number): Float64Array {
    return this.space.limits.map((limit, j, { length }) => this.plan.actions[row * length + j] / limit);
  }

  private basisAt(row: number): Float64Array {
    const basis = new Float64Array(this.space.dimension * this.space.size);
    this.space.tangentBasis(this.stateAt(row), basis);
    return basis;
  }

  /** How the next row's chart coordinates change with this row's, and with its action. */
  private linearise(row: number, basis: Float64Array, nextBasis: Float64Array): [Matrix, Matrix] {
    const { size, dimension, motorCount } = this.space;
    const [state, action] = [this.stateAt(row), this.actionAt(row)];
    const seconds = this.plan.times[row + 1] - this.plan.times[row];
    let steps = 0;
    this.motion.follow(state, action, seconds, () => steps++);
    const end = state.slice();
    this.integrator.advance(end, action, seconds, steps);
    const slopes = (from: Float64Array, held: Float64Array): number[] => {
      this.integrator.advance(from, held, seconds, steps);
      addScaled(from, -1, end);
      return Array.from({ length: dimension }, (_, k) => dot(from, nextBasis, k * size) / NUDGE);
    };
    const byState = Array.from({ length: dimension }, (_, k) =>
      slopes(
        state.map((value, i) => value + NUDGE * basis[k * size + i]),
        action,
      ),
    );
    const byAction = Array.from({ length: motorCount }, (_, j) =>
      slopes(state.slice(), action.with(j, action[j] + NUDGE)),
    );
    return [new Matrix(byState).transpose(), new Matrix(byAction).transpose()];
  }
}
