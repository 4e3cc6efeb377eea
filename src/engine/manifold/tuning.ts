import type { Memory } from '../wasm/memory.ts';
import type { Kernel } from './kernel/kernel.ts';
import { MEETING_GAP, PROJECTED, PROMISED } from './kernel/tolerances.ts';

/** What was found out about a manifold when its problem was loaded. */
export interface Traits {
  readonly dimension: number;
  /** Whether there are more equations than the Jacobian's rank. */
  readonly redundant: boolean;
  /** The largest coordinate of the ends, which limits the precision that can be had. */
  readonly magnitude: number;
  /** The problem's own δ, or its size if that is less. A run's longer step does not bring states closer together. */
  readonly ownStep?: number;
  /** How far off a constraint a waypoint may be, if that does not follow from δ. */
  readonly tolerance?: number;
  /** By how much rounded numbers make the constraints disagree on the manifold, as a distance. */
  readonly rounded?: number;
  /** The same at any point that a path may hold, such as an end that is kept as it was typed. */
  readonly mismatch?: number;
  /** For each row, what its gradient's norm counts as at least, and what it usually is. */
  readonly leastSlopes?: Float64Array;
  readonly usualSlopes?: Float64Array;
  /** The width of the thinnest band, as a distance. */
  readonly thinnest?: number;
}

/** In units of δ: the length over which a mismatch builds up, about a radian. It turns one into a singular value. */
export const MISMATCH_SPAN = 20;
/** Independent equations need next to no damping. See `Projection` for the rest. */
const DAMPING = { independent: 1e-13, redundant: 1e-7, growth: 0.01 };
/** In units of δ. */
const REDUNDANT_PRECISION = 1e-7;
/** As a share of the largest coordinate. */
const FINEST_PRECISION = 1e-13;
/** Shares of the tolerance: what rounded constraints may use up, and how far inside a limit a point is put. */
const MOST_MISMATCH = 0.98;
const INSET = 0.2;

export function toleranceOf({ tolerance }: Pick<Traits, 'tolerance'>, delta: number): number {
  return tolerance ?? PROMISED.residual * delta;
}

/** Writes the step, and every tolerance that follows from it and from the traits, into a kernel's memory. */
export function writeTuning({ reals, ints }: Memory, kernel: Kernel, traits: Traits, delta: number): void {
  const { workspace, projection, jacobian, continuity } = kernel;
  const { redundant, mismatch = 0, leastSlopes, thinnest = Infinity } = traits;
  const tolerance = toleranceOf(traits, delta);
  const projected = Math.min(PROJECTED * delta, tolerance / 2);
  // An engaged band may repeat an equation or another band.
  const mayDisagree = redundant || mismatch > 0 || !projection.bands.isEmpty;
  const inset = 2 * INSET * projected;
  const ofBands = projection.bands.isEmpty ? Infinity : Math.min(inset / 4, thinnest / 8);
  const precision = Math.min(redundant ? REDUNDANT_PRECISION * delta : projected, ofBands);

  reals[workspace.delta.index] = delta;
  reals[workspace.tolerance.index] = tolerance;
  reals[workspace.meetingGap.index] = Math.max(MEETING_GAP * delta, 4 * Math.min(tolerance, 4 * mismatch));
  reals[projection.precision.index] = Math.min(
    projected,
    Math.max(precision, FINEST_PRECISION * traits.magnitude),
  );
  reals[projection.accepted.index] = mismatch ? MOST_MISMATCH * tolerance : projected;
  reals[projection.polished.index] = Math.min(0.9 * tolerance, projected + mismatch);
  reals[projection.stalling.index] = mayDisagree ? 0.25 : Infinity;
  reals[projection.wandering.index] = mismatch ? (2 * reals[projection.accepted.index]) ** 2 : Infinity;
  reals[projection.leastDamping.index] = mayDisagree
    ? Math.max(DAMPING.redundant, mismatch / (2 * MISMATCH_SPAN * delta))
    : DAMPING.independent;
  reals[projection.dampingGrowth.index] = redundant ? DAMPING.growth / (delta * delta) : 0;
  reals[projection.bands.leastInset.index] = inset;
  reals[projection.bands.insetShare.index] = redundant ? 0 : 0.25;
  ints[continuity.normals.filtering.index] = Number(mismatch > 0);
  jacobian.leastSquaredNorms.forEach(
    ({ index }, i) => (reals[index] = leastSlopes ? leastSlopes[i] ** 2 : 0),
  );
}
