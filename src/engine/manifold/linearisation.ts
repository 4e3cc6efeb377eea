import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { InputError } from '../input/error.ts';
import { Random } from '../math/random.ts';
import { addScaled, norm } from '../math/vectors.ts';
import type { Formula } from '../problem/system.ts';
import type { Field } from '../wasm/layout.ts';
import type { Manifold } from './manifold.ts';

const SETTLING_ITERATIONS = 200;
/** In units of δ. */
const SETTLED = 1e-9;
const RANK_SAMPLES = 4;
const SMALLEST_SINGULAR_VALUE = 1e-6;
/** A dense decomposition of more than this many operations would hold up loading. */
const LARGEST_DECOMPOSITION = 2e7;

/** What the kernel knows at one point, copied out for work at load time. */
export class Linearisation {
  readonly residuals: Float64Array;
  readonly gradientNorms: Float64Array;
  readonly shift: Float64Array;
  private readonly frame: Float64Array;

  constructor(
    private readonly manifold: Manifold,
    point: Float64Array,
  ) {
    const { jacobian, projection, workspace } = manifold.kernel;
    const address = manifold.linearise(point);
    this.frame = manifold.memory.reals.slice(address / 8, (address + workspace.frame.size) / 8);
    this.residuals = this.values(jacobian.residuals, jacobian.rows.length);
    this.gradientNorms = this.values(jacobian.squaredNorms, jacobian.rows.length).map(Math.sqrt);
    this.shift = this.values(projection.shift, manifold.size);
  }

  /** The equation that the point is furthest from, by residual over gradient norm. NaN if it is undefined there. */
  worst(): { equation: Formula | undefined; distance: number } {
    let [row, distance] = [0, 0];
    this.residuals.forEach((residual, i) => {
      const away = residual === 0 ? 0 : Math.abs(residual) / this.gradientNorms[i];
      if (!(away <= distance) && !Number.isNaN(distance)) [row, distance] = [i, away];
    });
    return { equation: this.manifold.kernel.jacobian.equations[row], distance };
  }

  rank(): number {
    const { rows, columns, inversePivots } = this.manifold.kernel.jacobian;
    const { size } = this.manifold;
    const pivots = this.values(inversePivots, rows.length).map(
      (inverse, i) => 1 / (inverse * this.gradientNorms[i] ** 2),
    );
    const clear = pivots.filter((pivot, i) => pivot > 1e-4 && this.gradientNorms[i] > 0).length;
    if (clear === rows.length || rows.length * size * Math.min(rows.length, size) > LARGEST_DECOMPOSITION)
      return clear;
    const matrix = Matrix.zeros(rows.length, size);
    rows.forEach((row, i) =>
      this.values(row, columns[i].length).forEach((entry, k) =>
        matrix.set(i, columns[i][k], entry / this.gradientNorms[i] || 0),
      ),
    );
    const options = {
      autoTranspose: true,
      computeLeftSingularVectors: false,
      computeRightSingularVectors: false,
    };
    return new SingularValueDecomposition(matrix, options).diagonal.filter(
      (value) => value > SMALLEST_SINGULAR_VALUE,
    ).length;
  }

  private values({ offset }: Field<unknown>, count: number): Float64Array {
    return this.frame.subarray(offset / 8, offset / 8 + count);
  }
}

/** A patient projection, in place, to full precision. `confine` may pull each iterate back into the bounds. */
export function settle(manifold: Manifold, point: Float64Array, confine?: () => void): Linearisation {
  let inspection = new Linearisation(manifold, point);
  for (let i = 0; i < SETTLING_ITERATIONS; i++) {
    const length = norm(inspection.shift);
    if (!(length > SETTLED * manifold.delta && length < Infinity)) break;
    addScaled(point, -1, inspection.shift);
    confine?.();
    inspection = new Linearisation(manifold, point);
  }
  return inspection;
}

/** The Jacobian's rank at ordinary points near `start`, which may itself be singular. */
export function findRank(manifold: Manifold, start: Float64Array): number {
  const { equations } = manifold.kernel.jacobian;
  const random = new Random(1);
  const vanished = equations.map(() => 0);
  let [rank, samples] = [0, 0];
  for (let tries = 0; tries < 4 * RANK_SAMPLES && samples < RANK_SAMPLES; tries++) {
    const point = new Float64Array(start.length);
    random.inBall(manifold.delta, point);
    addScaled(point, 1, start);
    const off = new Linearisation(manifold, point);
    const on = settle(manifold, point);
    if (!(on.worst().distance < 1e-4 * manifold.delta)) continue;
    samples++;
    const flat = equations.map((_, i) => on.gradientNorms[i] < 1e-4 * off.gradientNorms[i]);
    flat.forEach((isFlat, i) => (vanished[i] += Number(isFlat)));
    rank = Math.max(rank, on.rank());
    if (rank === equations.length && !flat.includes(true)) return rank;
  }
  const culprit = samples ? equations[vanished.indexOf(samples)] : undefined;
  if (culprit) {
    const cure = 'Write it without the repeated factor, as x − y = 0 instead of x² − 2xy + y² = 0.';
    throw new InputError(
      culprit.field,
      `the gradient of ${culprit.label} vanishes wherever it holds, so it has no tangent space. ${cure}`,
    );
  }
  return samples ? rank : new Linearisation(manifold, start).rank();
}
