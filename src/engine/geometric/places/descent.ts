import type { Variable } from '../../problem/problem.ts';
import type { PlaceBand } from '../../problem/system.ts';
import { DampedStep } from './damped-step.ts';
import type { Relations } from './relations.ts';

const MOST_ITERATIONS = 60;
const DAMPING = { first: 0.03, least: 1e-12, most: 1e3, fall: 0.15, rise: 8 };
/** An iteration that leaves more than this share of the squared error is idle, and a few of those end the descent. */
const IDLE = { share: 0.95, most: 4 };
/** How often a step is solved again with the limits that it would cross. */
const MOST_PASSES = 4;
/** A gradient this much smaller than the largest may be rounding alone, and is not scaled up to match it. */
const FAINT = 1e-6;

/** Levenberg–Marquardt onto the states where each row lies between its limits, within the bounds of the variables. */
export class Descent {
  private readonly solver: DampedStep;
  /** At the current point: the rows' values, what they are divided by, and the limits aimed at. */
  private readonly values: Float64Array;
  private readonly scales: Float64Array;
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private readonly trial: Float64Array;
  /** For each row, the first of those that share its scale. */
  private readonly leaders: Int32Array;

  constructor(
    private readonly relations: Relations,
    private readonly bands: readonly PlaceBand[],
    private readonly variables: readonly Variable[],
    private readonly data: Float64Array,
  ) {
    this.solver = new DampedStep(relations, variables.length);
    [this.values, this.scales, this.lows, this.highs] = [1, 2, 3, 4].map(
      () => new Float64Array(bands.length),
    );
    this.trial = new Float64Array(variables.length);
    // The three rows of a position are one distance, and so are those of an orientation.
    this.leaders = Int32Array.from(bands, ({ field, measure }, i) =>
      measure ? bands.findIndex((other) => other.field === field && other.measure === measure) : i,
    );
  }

  /**
   * Moves `state` towards the first `count` rows until it is within `precision` of them or gets no closer, and gives
   * how far off it then is. Inequalities are aimed at `inset` inside their limits. All three are in the state's units.
   */
  run(state: Float64Array, count: number, isPinned: Uint8Array, precision: number, inset: number): number {
    const { relations, trial, data } = this;
    relations.evaluate(state, data);
    let error = this.linearise(count, inset);
    let damping = DAMPING.first;
    let hasOvershot = false;
    for (let left = MOST_ITERATIONS, idle = 0; left > 0 && error > precision * precision; left--) {
      this.propose(state, count, isPinned, damping);
      relations.evaluate(trial, data);
      const next = this.squaredError(relations.values, count);
      // Until a step has overshot, slow progress only shows that the damping is still too high.
      if (!(next < IDLE.share * error) && (hasOvershot || damping < 1e-9) && ++idle > IDLE.most) break;
      if (next < error) {
        state.set(trial);
        error = this.linearise(count, inset);
        damping = Math.max(DAMPING.least, damping * DAMPING.fall);
      } else {
        hasOvershot = true;
        if ((damping *= DAMPING.rise) > DAMPING.most) break;
      }
    }
    return Math.sqrt(error);
  }

  /** Takes over the last evaluation, and gives its squared error. */
  private linearise(count: number, inset: number): number {
    const { relations, scales, leaders, bands } = this;
    const { jacobian } = this.solver;
    const { starts, entries } = relations;
    let largest = 0;
    for (let i = 0; i < count; i++) {
      const norm = relations.gradientNorm(i);
      scales[i] = norm < Infinity ? norm : 0;
      scales[leaders[i]] = Math.max(scales[leaders[i]], scales[i]);
      largest = Math.max(largest, scales[i]);
    }
    for (let i = 0; i < count; i++) {
      const scale = (scales[i] = Math.max(scales[leaders[i]], FAINT * largest) || 1);
      const { low, high } = bands[i];
      const margin = Math.min(inset * scale, (high - low) / 2);
      this.values[i] = relations.values[i];
      this.lows[i] = low + margin;
      this.highs[i] = high - margin;
      // A gradient is undefined at such points as the apex of a cone.
      for (let at = starts[i]; at < starts[i + 1]; at++)
        jacobian[at] = Math.abs(entries[at]) < Infinity ? entries[at] / scale : 0;
    }
    return this.squaredError(this.values, count);
  }

  private squaredError(values: Float64Array, count: number): number {
    let total = 0;
    for (let i = 0; i < count; i++) {
      const excess = (values[i] - this.confined(i, values[i])) / this.scales[i];
      total += excess * excess;
    }
    return total;
  }

  private confined(row: number, value: number): number {
    return Math.min(this.highs[row], Math.max(this.lows[row], value));
  }

  /** Writes the next point into `trial`. */
  private propose(state: Float64Array, count: number, isPinned: Uint8Array, damping: number): void {
    const { solver, variables, trial, values } = this;
    const { isActive, isMovable, step } = solver;
    isActive.fill(0);
    for (let i = 0; i < count; i++) {
      if (this.lows[i] >= this.highs[i]) this.hold(i, this.lows[i]);
      else this.holdIfOutside(i, values[i]);
    }
    for (let i = 0; i < step.length; i++) isMovable[i] = 1 - isPinned[i];
    for (let pass = 0, isSettled = false; pass < MOST_PASSES && !isSettled; pass++) {
      solver.solve(damping);
      isSettled = true;
      for (let i = 0; i < step.length; i++) {
        const { min, max, angle } = variables[i];
        const wanted = state[i] + step[i];
        trial[i] = angle ? wanted : Math.min(max, Math.max(min, wanted));
        if (trial[i] === wanted || trial[i] !== state[i]) continue;
        isMovable[i] = 0;
        isSettled = false;
      }
      for (let i = 0; i < count; i++) {
        if (!isActive[i] && this.holdIfOutside(i, values[i] + this.scales[i] * solver.change(i)))
          isSettled = false;
      }
    }
  }

  private holdIfOutside(row: number, value: number): boolean {
    const limit = this.confined(row, value);
    if (limit !== value) this.hold(row, limit);
    return limit !== value;
  }

  private hold(row: number, value: number): void {
    this.solver.isActive[row] = 1;
    this.solver.wanted[row] = (value - this.values[row]) / this.scales[row];
  }
}
