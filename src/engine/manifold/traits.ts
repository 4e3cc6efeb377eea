// What loading finds out about a manifold: its dimension, and how far its numbers can be trusted.
import { InputError } from '../input/error.ts';
import { Random } from '../math/random.ts';
import { Linearisation, settle } from './linearisation.ts';
import type { Manifold } from './manifold.ts';
import { findSlopes, randomPointNear, type Slopes } from './slopes.ts';
import { MISMATCH_SPAN, toleranceOf, type Traits } from './tuning.ts';

/** In units of δ: how far from an end the rank is sampled, in turn. An end may itself be singular. */
const SAMPLE_RADII = [1, 1, 4, 4];
const MOST_TRIES = 16;
/** A singular value counts as zero up to this, and up to these multiples of the tolerance and of the mismatch. */
const NEGLIGIBLE = { always: 1e-6, perTolerance: 4, perMismatch: 100 };
/** In units of δ: constraints that disagree by less are exact. */
const EXACT = 1e-8;
/**
 * The share of its usual slope that a redundant row keeps even then. Where its gradient vanishes, a mismatch too
 * small to measure would otherwise open a gap in the manifold.
 */
const FLOOR_IF_EXACT = 0.05;
/** What rounding leaves of a residual, as a share of its slope times the size of the coordinates. */
const NOISE = 1e-13;
/** A gradient that falls below this share as a point is projected vanishes on the manifold. */
const VANISHED = 1e-4;
/** Damping alone cannot take a gradient below this share of its usual slope. Other equations have done it. */
const IMPLIED = 1e-5;
/** In units of δ: a residual that puts a point further off than this has lost its gradient. */
const UNRELIABLE = 0.1;

interface Sample {
  readonly off: Linearisation;
  readonly on: Linearisation;
}

function atLeast(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, i) => Math.max(value, b[i]));
}

/** Points of the manifold near the ends. One is enough if its equations are plainly independent. */
function sampleNear(
  manifold: Manifold,
  ends: readonly Float64Array[],
  isEnough: (sample: Sample) => boolean,
): Sample[] {
  const random = new Random(1);
  const samples: Sample[] = [];
  for (let tries = 0; tries < MOST_TRIES && samples.length < SAMPLE_RADII.length; tries++) {
    const radius = SAMPLE_RADII[samples.length] * manifold.delta;
    const point = randomPointNear(ends[0], radius, random);
    const sample = { off: new Linearisation(manifold, point), on: settle(manifold, point) };
    if (!(sample.on.worst().distance <= manifold.tolerance)) continue;
    if (isEnough(sample)) return [sample];
    samples.push(sample);
  }
  return samples;
}

function hasVanished({ off, on }: Sample, row: number): boolean {
  return on.gradientNorms[row] < VANISHED * off.gradientNorms[row];
}

/** The widths of the thin bands at a point, as distances. */
function thinWidths(manifold: Manifold, point: Float64Array): number[] {
  const { slopes } = new Linearisation(manifold, point);
  return manifold.kernel.jacobian.bands.flatMap((band, i) =>
    band?.thin ? [(band.high - band.low) / slopes[i] || 0] : [],
  );
}

/** Samples the manifold. An equation whose gradient vanishes all over it must follow from the others. */
function survey(
  manifold: Manifold,
  ends: readonly Float64Array[],
  trial: Traits,
  { known, usual }: Slopes,
  rows: number,
): { samples: Sample[]; leastSlopes: Float64Array } {
  const { constraints, bands } = manifold.kernel.jacobian;
  const { delta } = manifold;
  const leastSlopes = Float64Array.from(trial.leastSlopes ?? known);
  const suspects = constraints.flatMap((_, i) => (bands[i] || known[i] ? [] : [i]));
  const isPlain = (sample: Sample): boolean =>
    !suspects.some((row) => hasVanished(sample, row)) && sample.on.rank(0.01) === rows;
  const first = sampleNear(manifold.tune(trial, delta), ends, isPlain);
  const vanished = suspects.filter(
    (row) => first.length && first.every((sample) => hasVanished(sample, row)),
  );
  if (!vanished.length) return { samples: first, leastSlopes };

  for (const row of vanished) leastSlopes[row] = usual[row];
  const samples = sampleNear(manifold.tune({ ...trial, leastSlopes }, delta), ends, () => false);
  const culprit = vanished.find(
    (row) => !samples.some(({ on }) => on.gradientNorms[row] < IMPLIED * usual[row]),
  );
  if (culprit === undefined) return { samples, leastSlopes };
  const { field, label } = constraints[culprit];
  const cure =
    'Write it without the repeated factor, as x − y = 0 instead of x² − 2xy + y² = 0. ' +
    'If it holds a chain at full stretch, lock those joints instead.';
  throw new InputError(
    field,
    `the gradient of ${label} vanishes wherever it holds, so it has no tangent space. ${cure}`,
  );
}

/**
 * At a flat or stretched pose a gradient is zero, and a residual that is mere rounding would put the pose far off.
 * Such rows get as much of their usual slope as the pose needs.
 */
function allowingSingular(manifold: Manifold, traits: Traits, end: Float64Array, { usual }: Slopes): Traits {
  const { delta, tolerance } = manifold.tune(traits, manifold.delta);
  const at = new Linearisation(manifold, end);
  const { distance } = at.worst();
  if (distance <= tolerance) return traits;
  const isClose = at.residuals.every(
    (residual, i) => Math.abs(residual) <= tolerance * Math.max(usual[i], at.slopes[i]),
  );
  if (
    !isClose ||
    (distance < UNRELIABLE * delta && settle(manifold, end.slice()).worst().distance <= tolerance)
  )
    return traits;
  const needed = at.residuals.map((residual, i) => Math.min(usual[i], (4 * Math.abs(residual)) / tolerance));
  return {
    ...traits,
    leastSlopes: atLeast(needed, traits.leastSlopes ?? needed),
    mismatch: Math.max(traits.mismatch ?? 0, tolerance / 4),
  };
}

/** Finds the traits of a manifold that is tuned to its step, from ends that lie on it or near. */
export function findTraits(
  manifold: Manifold,
  ends: readonly Float64Array[],
  given: Pick<Traits, 'magnitude' | 'tolerance'>,
): Traits {
  const { delta, size } = manifold;
  const tolerance = toleranceOf(given, delta);
  const rows = manifold.kernel.jacobian.held.filter((held) => !held).length;
  if (!manifold.kernel.jacobian.rows.length) return { ...given, dimension: size, redundant: false };

  const slopes = findSlopes(manifold, ends, new Random(2));
  const reach = Math.max(given.magnitude, MISMATCH_SPAN * delta);
  const noise = slopes.usual.map((slope) => slope * Math.min(VANISHED, (NOISE * reach) / tolerance));
  const widths = thinWidths(manifold, ends[0]);
  const slack = Math.max(0, ...widths.filter(Number.isFinite));
  const trial = {
    ...given,
    dimension: 0,
    redundant: true,
    mismatch: tolerance,
    leastSlopes: atLeast(slopes.known, noise),
  };
  const { samples, leastSlopes } = survey(manifold, ends, trial, slopes, rows);

  const measured = Math.max(0, ...samples.map(({ on }) => on.worst().distance));
  const negligible = Math.min(
    NEGLIGIBLE.perTolerance * Math.max(tolerance, slack),
    NEGLIGIBLE.perMismatch * Math.max(measured, slack),
  );
  const threshold = Math.max(NEGLIGIBLE.always, negligible / (MISMATCH_SPAN * delta));
  const points = samples.length ? samples.map(({ on }) => on) : [new Linearisation(manifold, ends[0])];
  const rank = Math.max(...points.map((point) => point.rank(threshold)));
  const redundant = rank < rows;
  const isRounded = redundant && measured > EXACT * delta;
  // An end that is kept as it was typed is off by its rounding, and redundant equations disagree there too.
  const offsets = ends
    .map((end) => new Linearisation(manifold, end).worst().distance)
    .filter((away) => away <= tolerance);
  const mismatch = redundant ? Math.max(measured, slack, ...offsets) : 0;
  const floors = slopes.usual.map((slope) => (mismatch > EXACT * delta ? 1 : FLOOR_IF_EXACT) * slope);
  const traits: Traits = {
    ...given,
    dimension: size - rank,
    redundant,
    rounded: isRounded ? measured : 0,
    mismatch: mismatch > EXACT * delta ? mismatch : 0,
    leastSlopes: redundant ? atLeast(leastSlopes, floors) : noise,
    usualSlopes: slopes.usual,
    thinnest: Math.min(...widths),
  };
  return ends.reduce((sofar, end) => allowingSingular(manifold, sofar, end, slopes), traits);
}
