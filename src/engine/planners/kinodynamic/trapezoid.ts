import type { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { pow } from '../../math/elementary.ts';
import { addScaled, copy, dot, norm, scale } from '../../math/vectors.ts';

const MOST_ITERATIONS = 8;
/** The last step towards the manifold is Newton's, so the drift that remains is about the square of this. */
const LOOSEST_TOLERANCE = 2e-5;
/** The rule's own error falls with the cube of a step's length, and the iteration's must fall with it. */
const TOLERANCE_PER_CUBE = 0.02;
const TIGHTEST_TOLERANCE = 1e-10;

/** The implicit trapezoidal rule in a chart's coordinates (Bordalba, Ros and Porta, Eq. 16). */
export class Trapezoid {
  readonly state: Float64Array;
  /** g(x, u) at `state`. */
  readonly rate: Float64Array;
  /** After `solve`: where the step ends. */
  readonly next: Float64Array;

  private readonly action: Float64Array;
  /** How fast `rate` changed in the last step, which sharpens the first guess. */
  private readonly bend: Float64Array;
  private readonly excess: Float64Array;
  private readonly steps: Float64Array[];
  private readonly squares = new Float64Array(MOST_ITERATIONS);
  private readonly nextRate: Float64Array;

  constructor(private readonly space: StateSpace) {
    this.state = space.vector();
    this.rate = space.vector();
    this.next = space.vector();
    this.nextRate = space.vector();
    this.bend = space.vector();
    this.excess = space.vector();
    this.action = new Float64Array(space.motorCount);
    this.steps = Array.from({ length: MOST_ITERATIONS }, () => space.vector());
  }

  begin(state: Float64Array, action: Float64Array): void {
    copy(this.state, state);
    copy(this.action, action);
    this.space.evaluate(state, action);
    copy(this.rate, this.space.rate);
    this.bend.fill(0);
  }

  /**
   * Finds `next`, a time h later or earlier, in the chart whose tangent vectors start at `at` in `bases`.
   * This is Broyden's method, storing its steps rather than a matrix (Kelley's form). It starts from Potra and
   * Yen's Jacobian, which leaves out the terms in h; `correction` applies the inverse of that.
   */
  solve(h: number, bases: Float64Array, at: number): boolean {
    const { space, state, rate, bend, next, steps, squares } = this;
    for (let i = 0; i < next.length; i++) next[i] = state[i] + h * (rate[i] + 0.5 * h * bend[i]);
    const length = Math.abs(h) * norm(rate);
    const tolerance = Math.min(LOOSEST_TOLERANCE, TIGHTEST_TOLERANCE + TOLERANCE_PER_CUBE * pow(length, 3));
    for (let k = 0; k < MOST_ITERATIONS; k++) {
      const step = steps[k];
      space.evaluate(next, this.action);
      this.correction(h, bases, at, step);
      if (norm(step) < tolerance && norm(space.offset) < tolerance) {
        addScaled(next, -1, space.offset);
        copy(this.nextRate, space.rate);
        return true;
      }
      for (let j = 0; j < k - 1; j++) addScaled(step, dot(steps[j], step) / squares[j], steps[j + 1]);
      if (k > 0) scale(step, 1 / (1 - dot(steps[k - 1], step) / squares[k - 1]));
      squares[k] = dot(step, step);
      if (!(squares[k] < 1)) return false;
      addScaled(next, 1, step);
    }
    return false;
  }

  /** Takes the step that `solve` found. */
  accept(h: number): void {
    const { rate, nextRate, bend } = this;
    for (let i = 0; i < rate.length; i++) bend[i] = (nextRate[i] - rate[i]) / h;
    copy(rate, nextRate);
    copy(this.state, this.next);
  }

  /** Onto the manifold, then along the chart by what Eq. 14 still lacks. */
  private correction(h: number, bases: Float64Array, at: number, out: Float64Array): void {
    const { state, rate, next, excess, space } = this;
    const { size, offset } = space;
    for (let i = 0; i < size; i++) {
      excess[i] = next[i] - offset[i] - state[i] - 0.5 * h * (rate[i] + space.rate[i]);
      out[i] = -offset[i];
    }
    for (let row = at; row < at + space.dimension * size; row += size) {
      addScaled(out, -dot(excess, bases, row), bases, row);
    }
  }
}
