import { CLASSICAL, RungeKutta } from '../../kinds/mechanism/dynamics/runge-kutta.ts';
import { NUDGE, type StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { cos, pow } from '../../math/elementary.ts';
import { addScaled, copy, dot, norm } from '../../math/vectors.ts';
import type { Knot } from './knot.ts';
import type { Work } from './work.ts';

/** Errors allowed from one knot to the next, in weighted coordinates. */
const ROUGH_ERROR = 2e-3;
const FINE_ERROR = 2e-7;
/** Rows are this close in position, so that straight lines between them follow the motion. */
const ROW_SPACING = 0.05;
const MOST_STEPS = 64;
/** Where stiffness forces several rough steps, each is this many rows. */
const FINE_PER_ROUGH = 8;
const KICK = 0.02;

/** Where a knot's action leads, by the classical Runge–Kutta method, and how that changes with the knot. */
export class Flow {
  readonly integrator: RungeKutta;
  private readonly end: Float64Array;
  private readonly other: Float64Array;

  constructor(private readonly space: StateSpace) {
    this.integrator = new RungeKutta(space, CLASSICAL);
    this.end = space.vector();
    this.other = space.vector();
  }

  /** Chooses the knot's numbers of steps, from the change that halving them makes. */
  tune(knot: Knot): void {
    const { end, other } = this;
    let error = Infinity;
    this.runKicked(knot, (knot.roughSteps = 1), end);
    for (; knot.roughSteps < MOST_STEPS; knot.roughSteps *= 2) {
      copy(other, end);
      this.runKicked(knot, 2 * knot.roughSteps, end);
      addScaled(other, -1, end);
      error = norm(other);
      if (error <= ROUGH_ERROR) break;
    }
    // An action may lead out and back, so the way is judged by the speeds too.
    const travel = Math.max(
      this.space.travel(knot.state, end),
      (knot.duration * (this.space.speed(knot.state) + this.space.speed(end))) / 2,
    );
    const needed = Math.max(
      knot.roughSteps * pow(error / FINE_ERROR, 0.25),
      FINE_PER_ROUGH * (knot.roughSteps - 1),
      travel / ROW_SPACING,
    );
    knot.fineSteps = Math.max(1, Math.ceil(Math.min(needed || 0, FINE_PER_ROUGH * MOST_STEPS)));
  }

  /** Sets the knot's defect and gives its size. */
  measure(knot: Knot, next: Knot, fine: boolean): number {
    const { dimension, size } = this.space;
    const { end } = this;
    this.run(knot, fine ? knot.fineSteps : knot.roughSteps, end);
    addScaled(end, -1, next.state);
    let square = 0;
    for (let i = 0; i < dimension; i++) {
      const defect = dot(end, next.basis, i * size);
      knot.landing[i * knot.change.length + dimension] = defect;
      square += defect * defect;
    }
    return Math.sqrt(square);
  }

  /** Sets the rest of `landing` by finite differences. */
  *linearise(knot: Knot, next: Knot): Work<void> {
    const { dimension, size } = this.space;
    const { end, other } = this;
    const { controls, roughSteps } = knot;
    this.run(knot, roughSteps, end);
    for (let i = 0; i < dimension; i++) {
      copy(other, knot.state);
      addScaled(other, NUDGE, knot.basis, i * size);
      this.integrator.advance(other, controls, knot.duration, roughSteps);
      this.setColumn(knot, next, i);
      yield;
    }
    for (let j = 0; j < controls.length; j++) {
      const control = controls[j];
      controls[j] += NUDGE;
      this.run(knot, roughSteps, other);
      controls[j] = control;
      this.setColumn(knot, next, dimension + 1 + j);
      yield;
    }
  }

  private run(knot: Knot, steps: number, out: Float64Array): void {
    copy(out, knot.state);
    this.integrator.advance(out, knot.controls, knot.duration, steps);
  }

  /** A fast, damped mode that has died out shows no error, yet would spoil derivatives. A kick wakes it. */
  private runKicked(knot: Knot, steps: number, out: Float64Array): void {
    copy(out, knot.state);
    for (let i = out.length / 2; i < out.length; i++) out[i] += KICK * cos(i * i);
    this.integrator.advance(out, knot.controls, knot.duration, steps);
  }

  private setColumn({ landing, change }: Knot, { basis }: Knot, column: number): void {
    const { dimension, size } = this.space;
    addScaled(this.other, -1, this.end);
    for (let i = 0; i < dimension; i++) {
      landing[i * change.length + column] = dot(this.other, basis, i * size) / NUDGE;
    }
  }
}
