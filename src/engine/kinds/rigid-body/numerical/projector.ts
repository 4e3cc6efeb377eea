import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { ORIENTATION, STATE_SIZE } from '../../../math/se3.ts';
import { cholesky, solveLower, solveUpper } from '../../../math/small-matrix.ts';
import { AXES, norm, ORIGIN } from '../../../math/vector3.ts';
import type { Body } from '../body.ts';
import { violation, type Constraint } from '../solver/constraint.ts';
import { FREEDOMS, Residuals } from './residuals.ts';

const MOST_ITERATIONS = 60;
/** As a share of the tolerance: a residual that is not worth another iteration. */
const POLISHED = 1e-2;
/** Least squares have converged once a step gains less than this share. */
const STALLED = 1e-3;
/** The damping grows with the residual, which keeps steps short while they are unreliable. */
const DAMPING = 0.05;
const MOST_SETBACKS = 8;
/** An angle counts for at least this share of the reach, or else the damping would hide it in a tiny body. */
const LEAST_ARM = 1 / 20;

/** Bounds without thickness are constraints too. */
function flatSides({ bounds: { low, high }, tolerance }: Body): Constraint[] {
  return AXES.flatMap((axis, i): Constraint[] => {
    if (high[i] - low[i] > tolerance) return [];
    const origin = { type: 'point', point: ORIGIN, axis } as const;
    return [{ measure: 'distance', value: low[i], body: origin, world: { ...origin, type: 'plane' } }];
  });
}

/** Moves poses onto a set of constraints by Levenberg and Marquardt's method. The constraints may be redundant. */
export class Projector {
  /** The length that a radian counts as: how far from the body's origin its shapes and constraints lie. */
  readonly reach: number;

  private readonly constraints: readonly Constraint[];
  private readonly residuals: Residuals;
  /** Directions that change the residuals more slowly than the root of this count as free. */
  private readonly leastDamping: number;
  private readonly normal = new Float64Array(FREEDOMS * FREEDOMS);
  private readonly step = new Float64Array(FREEDOMS);
  private readonly before = new Float64Array(STATE_SIZE);

  constructor(
    constraints: readonly Constraint[],
    private readonly body: Body,
    readonly tolerance: number,
  ) {
    this.constraints = [...constraints, ...flatSides(body)];
    this.reach = Math.max(
      body.ball.radius,
      body.size / 10,
      ...constraints.map((each) => norm(each.body.point)),
    );
    this.residuals = new Residuals(
      this.constraints,
      Math.max(body.ball.radius, LEAST_ARM * this.reach),
      tolerance,
    );
    this.leastDamping = Math.min(1e-3, tolerance / body.size);
  }

  /** The largest violation of a constraint, as the verifier measures it. */
  mismatch(state: Float64Array): number {
    return Math.max(0, ...this.constraints.map((each) => violation(each, state, this.body.ball.radius)));
  }

  /** In place. A state that is well within the tolerance stays. False if none was found within it. */
  project(state: Float64Array): boolean {
    const { residuals, tolerance, before } = this;
    let error = residuals.evaluate(state);
    if (error <= tolerance / 2) return true;
    for (let i = 0, setbacks = 0; i < MOST_ITERATIONS && setbacks < MOST_SETBACKS; i++) {
      before.set(state);
      this.findStep((this.leastDamping + (DAMPING * error) / this.reach) * (1 << (3 * setbacks)));
      this.move(state);
      const next = residuals.evaluate(state);
      if (next < error) {
        const isDone = next <= POLISHED * tolerance || next > (1 - STALLED) * error;
        error = next;
        setbacks = Math.max(0, setbacks - 1);
        if (isDone) break;
      } else {
        state.set(before);
        residuals.evaluate(state);
        setbacks++;
      }
    }
    return error <= tolerance / 2 || this.mismatch(state) <= tolerance;
  }

  /** Six less the Jacobian's rank, judged at the tolerance. */
  freedomAt(state: Float64Array): number {
    const { jacobian, values } = this.residuals;
    if (!values.length) return FREEDOMS;
    this.residuals.evaluate(state);
    const scaled = jacobian.map((entry, i) => (i % FREEDOMS < 3 ? entry : entry / this.reach));
    const { diagonal } = new SingularValueDecomposition(Matrix.from1DArray(values.length, FREEDOMS, scaled), {
      autoTranspose: true,
      computeLeftSingularVectors: false,
      computeRightSingularVectors: false,
    });
    return FREEDOMS - diagonal.filter((value) => value * value > this.leastDamping).length;
  }

  /** Solves (JᵀJ + λW)·step = Jᵀr, where W weighs turns by the reach. */
  private findStep(damping: number): void {
    const { normal, step } = this;
    const { jacobian, values } = this.residuals;
    for (let i = 0; i < FREEDOMS; i++) {
      let pull = 0;
      for (let row = 0; row < values.length; row++) pull += jacobian[FREEDOMS * row + i] * values[row];
      step[i] = pull;
      for (let j = 0; j <= i; j++) {
        let sum = j < i ? 0 : i < 3 ? damping : damping * this.reach * this.reach;
        for (let at = 0; at < jacobian.length; at += FREEDOMS) sum += jacobian[at + i] * jacobian[at + j];
        normal[FREEDOMS * i + j] = sum;
      }
    }
    cholesky(normal, 0, normal, FREEDOMS);
    solveLower(step, normal, 0);
    solveUpper(step, normal, 0);
  }

  /** Goes against the step. The turn is (−ω/2, 1) normalised, which is right to second order. */
  private move(state: Float64Array): void {
    const { step, before } = this;
    const w = before[ORIENTATION + 3];
    let square = 0;
    let scalar = w;
    for (let i = 0; i < 3; i++) {
      const next = (i + 1) % 3;
      const last = (i + 2) % 3;
      const swing = step[3 + next] * before[ORIENTATION + last] - step[3 + last] * before[ORIENTATION + next];
      state[i] -= step[i];
      state[ORIENTATION + i] -= (w * step[3 + i] + swing) / 2;
      scalar += (step[3 + i] * before[ORIENTATION + i]) / 2;
      square += state[ORIENTATION + i] ** 2;
    }
    state[ORIENTATION + 3] = scalar;
    const length = Math.sqrt(square + scalar * scalar);
    for (let i = ORIENTATION; i < STATE_SIZE; i++) state[i] /= length;
  }
}
