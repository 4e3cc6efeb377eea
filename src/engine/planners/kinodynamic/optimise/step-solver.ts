import type { StateSpace } from '../../../kinds/mechanism/dynamics/state-space.ts';
import { grown } from '../../../math/buffers.ts';
import { copy, dot } from '../../../math/vectors.ts';
import { addSquare, Riccati } from '../riccati.ts';
import type { Work } from '../work.ts';
import type { Objective } from './objective.ts';
import type { Stage } from './stage.ts';

/** Costs of squared changes, per time scale of the motion. They keep a step where its linear model holds. */
const STATE_COST = 2;
const CONTROL_COST = 0.2;
const STRETCH_COST = 2;
/** An inequality gives way by its multiplier over this, so that a step exists even where they conflict. */
const STIFFNESS = 1e6;
/** The barrier's weight at first and at last, as shares of the objective's. */
const FIRST_BARRIER = 0.05;
const LAST_BARRIER = 2e-5;
const LEAST_FIRST_SLACK = 0.05;
const TO_BOUNDARY = 0.99;
const MOST_ITERATIONS = 30;

/**
 * Solves the quadratic program of one step by a primal–dual interior-point method. Each of its Newton steps is one
 * Riccati recursion, so the work grows only in proportion to the stages.
 */
export class StepSolver {
  private readonly riccati: Riccati;
  private readonly row: Float64Array;
  /** One for each inequality of each stage, in order. */
  private slacks = new Float64Array(0);
  private multipliers = new Float64Array(0);
  private slackSteps = new Float64Array(0);
  private multiplierSteps = new Float64Array(0);
  /** The stages' changes so far, end to end. */
  private changes = new Float64Array(0);
  private count = 0;

  constructor(
    private readonly space: StateSpace,
    private readonly timeScale: number,
  ) {
    this.riccati = new Riccati(space.dimension, space.motorCount);
    this.row = new Float64Array(this.riccati.width);
  }

  /** Sets every stage's `change`. The larger `boldness`, the more the objective counts against the change's size. */
  *solve(stages: readonly Stage[], objective: Objective, boldness: number): Work<void> {
    const { width } = this.riccati;
    let barrier = FIRST_BARRIER * boldness;
    this.begin(stages, barrier);
    // The share of the defects, and of the first point's infeasibility, that the steps have not yet removed.
    let left = 1;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      yield* this.backward(stages, objective, boldness, barrier);
      const share = this.forward(stages, barrier);
      const reached = this.advance(stages, share);
      left *= 1 - share;
      if (!(reached > LAST_BARRIER * boldness || left > 1e-3)) break;
      barrier = reached * Math.max(0.05, (1 - share) ** 2);
    }
    stages.forEach(({ change }, i) => copy(change, this.changes, i * width));
  }

  private begin(stages: readonly Stage[], barrier: number): void {
    const { width } = this.riccati;
    this.count = stages.reduce((total, { inequalities }) => total + inequalities.count, 0);
    this.slacks = grown(this.slacks, this.count);
    this.multipliers = grown(this.multipliers, this.count);
    this.slackSteps = grown(this.slackSteps, this.count);
    this.multiplierSteps = grown(this.multiplierSteps, this.count);
    this.changes = grown(this.changes, stages.length * width).fill(0);
    stages[0].change.fill(0);
    let at = 0;
    for (const { inequalities, seconds } of stages) {
      for (let k = 0; k < inequalities.count; k++, at++) {
        this.slacks[at] = Math.max(LEAST_FIRST_SLACK, -inequalities.data[k * width + this.space.dimension]);
        this.multipliers[at] = (barrier * seconds) / this.timeScale / this.slacks[at];
      }
    }
  }

  private *backward(
    stages: readonly Stage[],
    objective: Objective,
    boldness: number,
    barrier: number,
  ): Work<void> {
    const { riccati, row, slacks, multipliers } = this;
    riccati.reset();
    for (let i = stages.length - 2, at = this.count - 1; i >= 0; i--) {
      const stage = stages[i];
      const target = (barrier * stage.seconds) / this.timeScale;
      riccati.pullBack(stage);
      this.addCosts(stage, objective, boldness);
      for (let k = stage.inequalities.count - 1; k >= 0; k--, at--) {
        stage.inequalities.read(k, row)[this.space.dimension] += slacks[at] + target / multipliers[at];
        addSquare(riccati.form, riccati.width, this.weight(at), row);
      }
      riccati.minimise(stage);
      if (i % 8 === 0) yield;
    }
  }

  private addCosts(stage: Stage, { time, effort }: Objective, boldness: number): void {
    const { form, width } = this.riccati;
    const { dimension, motorCount } = this.space;
    const share = stage.seconds / this.timeScale;
    const add = (entry: number, slope: number, curvature: number): void => {
      form[entry * width + dimension] += share * slope;
      form[dimension * width + entry] += share * slope;
      form[entry * width + entry] += share * curvature;
    };
    for (let i = 0; i < dimension; i++) add(i, 0, STATE_COST);
    const curvature = 2 * boldness * effort;
    for (let j = 0; j < motorCount; j++)
      add(dimension + 1 + j, curvature * stage.controls[j], curvature + CONTROL_COST);
    // Effort alone would stretch many motions without end, so it leaves the times as they are.
    if (time) add(width - 1, boldness * Math.LN2 * (time + effort * stage.strain), STRETCH_COST);
    else add(width - 1, 0, STIFFNESS);
  }

  /** Finds Newton's step, and gives the share of it that keeps slacks and multipliers positive. */
  private forward(stages: readonly Stage[], barrier: number): number {
    const { riccati, slacks, multipliers, slackSteps, multiplierSteps } = this;
    let steepest = TO_BOUNDARY;
    for (let i = 0, at = 0; i + 1 < stages.length; i++) {
      const { change, inequalities, seconds } = stages[i];
      const target = (barrier * seconds) / this.timeScale;
      riccati.forward(stages[i], stages[i + 1]);
      for (let k = 0; k < inequalities.count; k++, at++) {
        const excess = dot(change, inequalities.data, k * riccati.width);
        const multiplier = this.weight(at) * (excess + slacks[at] + target / multipliers[at]);
        multiplierSteps[at] = multiplier - multipliers[at];
        slackSteps[at] = multiplier / STIFFNESS - excess - slacks[at];
        steepest = Math.max(steepest, -slackSteps[at] / slacks[at], -multiplierSteps[at] / multipliers[at]);
      }
    }
    return TO_BOUNDARY / steepest;
  }

  /** Takes a share of Newton's step, and gives the barrier's weight that the new point stands for. */
  private advance(stages: readonly Stage[], share: number): number {
    const { slacks, multipliers, changes } = this;
    let [total, at] = [0, 0];
    stages.forEach(({ change, inequalities, seconds }, i) => {
      for (let k = 0, entry = i * change.length; k < change.length; k++, entry++) {
        changes[entry] += share * (change[k] - changes[entry]);
      }
      for (let k = 0; k < inequalities.count; k++, at++) {
        slacks[at] += share * this.slackSteps[at];
        multipliers[at] += share * this.multiplierSteps[at];
        total += (slacks[at] * multipliers[at] * this.timeScale) / seconds;
      }
    });
    return total / this.count;
  }

  private weight(at: number): number {
    return 1 / (this.slacks[at] / this.multipliers[at] + 1 / STIFFNESS);
  }
}
