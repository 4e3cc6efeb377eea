import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { addScaled, norm } from '../math/vectors.ts';
import type { Formula } from '../problem/system.ts';
import type { Field } from '../wasm/layout.ts';
import type { Manifold } from './manifold.ts';

const SETTLING_ITERATIONS = 200;
/** In units of δ. */
const SETTLED = 1e-9;
/** An iteration that leaves more than this share of the error has reached the least that rounding allows. */
const STALLED = 0.995;
/** A pivot of J·Jᵀ above this share of its row needs no second look. */
const CLEAR_PIVOT = 1e-4;
/** In units of the damping: the pivot of a dependent row. It is large where the rows before it are nearly dependent too. */
const DAMPED_PIVOT = { usual: 30, largest: 1e5 };
/** A dense decomposition of up to this many operations costs too little to take a risk for. */
const QUICK_DECOMPOSITION = 2e5;
/** A dense decomposition of more than this many operations would hold up loading. */
const LARGEST_DECOMPOSITION = 2e7;

/** What the kernel knows at one point, copied out for work at load time. */
export class Linearisation {
  readonly residuals: Float64Array;
  /** The norm of each row's gradient, and what it counts as when the residual is measured. */
  readonly gradientNorms: Float64Array;
  readonly slopes: Float64Array;
  readonly shift: Float64Array;
  private readonly frame: Float64Array;

  /** `address` is that of a frame which is filled already. */
  constructor(
    private readonly manifold: Manifold,
    point: Float64Array,
    address = manifold.linearise(point),
  ) {
    const { jacobian, projection, workspace } = manifold.kernel;
    this.frame = manifold.memory.reals.slice(address / 8, (address + workspace.frame.size) / 8);
    this.residuals = this.values(jacobian.residuals, jacobian.rows.length);
    this.gradientNorms = this.values(jacobian.plainNorms, jacobian.rows.length).map(Math.sqrt);
    this.slopes = this.values(jacobian.squaredNorms, jacobian.rows.length).map(Math.sqrt);
    this.shift = this.values(projection.shift, manifold.size);
  }

  /** How far the point is from a row's constraint, by residual over slope. NaN if it is undefined there. */
  distanceFrom(row: number): number {
    const isMet = this.residuals[row] === 0 || this.manifold.kernel.jacobian.bands[row]?.guide;
    return isMet ? 0 : Math.abs(this.residuals[row]) / this.slopes[row];
  }

  /** The constraint that the point is furthest from. */
  worst(): { equation: Formula | undefined; distance: number } {
    let [row, distance] = [0, 0];
    for (let i = 0; i < this.residuals.length && !Number.isNaN(distance); i++) {
      const away = this.distanceFrom(i);
      if (!(away <= distance)) [row, distance] = [i, away];
    }
    return { equation: this.manifold.kernel.jacobian.constraints[row], distance };
  }

  /** The distances from all constraints, as one. */
  error(): number {
    return norm(this.residuals.map((_, i) => this.distanceFrom(i)));
  }

  /** How many singular values of the equations and thin bands, each row over its slope, exceed the threshold. */
  rank(threshold: number): number {
    const { rows, columns, inversePivots, held, damping } = this.manifold.kernel.jacobian;
    const { size, memory } = this.manifold;
    const { slopes } = this;
    const kept = rows.flatMap((_, i) => (held[i] ? [] : [i]));
    const inverses = this.values(inversePivots, rows.length);
    const operations = kept.length * size * Math.min(kept.length, size);
    const margin = operations > QUICK_DECOMPOSITION ? DAMPED_PIVOT.usual : DAMPED_PIVOT.largest;
    const least = Math.max(CLEAR_PIVOT, margin * memory.reals[damping.index]);
    const clear = kept.filter((i) => slopes[i] > 0 && 1 / (inverses[i] * slopes[i] ** 2) > least).length;
    if (clear === kept.length || operations > LARGEST_DECOMPOSITION) return clear;
    const matrix = Matrix.zeros(kept.length, size);
    kept.forEach((row, i) =>
      this.values(rows[row], columns[row].length).forEach((entry, k) =>
        matrix.set(i, columns[row][k], entry / slopes[row] || 0),
      ),
    );
    const options = {
      autoTranspose: true,
      computeLeftSingularVectors: false,
      computeRightSingularVectors: false,
    };
    return new SingularValueDecomposition(matrix, options).diagonal.filter((value) => value > threshold)
      .length;
  }

  private values({ offset }: Field<unknown>, count: number): Float64Array {
    return this.frame.subarray(offset / 8, offset / 8 + count);
  }
}

/**
 * A patient projection, in place: to full precision, or to the least squares of constraints that disagree.
 * `confine` may pull each iterate back into the bounds.
 */
export function settle(manifold: Manifold, point: Float64Array, confine?: () => void): Linearisation {
  const { delta, functions } = manifold;
  const frame = manifold.linearise(point);
  for (let i = 0, before = Infinity; i < SETTLING_ITERATIONS; i++) {
    functions.correct(manifold.write(frame, point));
    const inspection = new Linearisation(manifold, point, frame);
    const [length, error] = [norm(inspection.shift), inspection.error()];
    if (!(length > SETTLED * delta && length < Infinity)) break;
    if (error < delta && error > STALLED * before && error <= before / STALLED) break;
    before = error;
    addScaled(point, -1, inspection.shift);
    confine?.();
  }
  return new Linearisation(manifold, point);
}
