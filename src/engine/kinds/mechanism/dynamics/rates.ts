import { Matrix, pseudoInverse } from 'ml-matrix';
import { InputError, type FieldPath } from '../../../input/error.ts';
import { rounded } from '../../../manifold/ends.ts';
import type { Manifold } from '../../../manifold/manifold.ts';

/** Shares of the given rates' size: a larger correction is refused, or reported. */
const MOST_CORRECTION = 0.02;
const NOTICEABLE_CORRECTION = 1e-4;
/** A motion that the given rates determine more weakly than this is left out. */
const WEAKEST_SHARE = 1e-6;

/** The slowest rates that the loops allow and that agree with the given ones. NaN stands for a rate not given. */
export function fitRates(
  manifold: Manifold,
  positions: Float64Array,
  given: readonly number[],
  field: FieldPath,
): { rates: number[]; correction: number } {
  const known = given.flatMap((rate, i) => (Number.isNaN(rate) ? [] : [i]));
  const wanted = Matrix.columnVector(known.map((i) => given[i]));
  const size = known.length ? wanted.norm() : 0;
  if (size === 0) return { rates: given.map(() => 0), correction: 0 };
  if (manifold.dimension === given.length) return { rates: given.map((rate) => rate || 0), correction: 0 };

  const basis = new Float64Array(manifold.dimension * given.length);
  manifold.tangentBasis(positions, basis);
  const motions = Matrix.from1DArray(manifold.dimension, given.length, basis).transpose();
  const rates = motions.mmul(pseudoInverse(motions.subMatrixRow(known), WEAKEST_SHARE).mmul(wanted));
  const correction = rates.subMatrixRow(known).sub(wanted).norm();
  if (!(correction <= MOST_CORRECTION * size)) {
    const cure = `Give only ${manifold.dimension} of them, by name, and the rest will follow.`;
    throw new InputError(
      field,
      `these rates are ${rounded(correction)} from any that the constraints allow. ${cure}`,
    );
  }
  return { rates: rates.to1DArray(), correction: correction > NOTICEABLE_CORRECTION * size ? correction : 0 };
}
