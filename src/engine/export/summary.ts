import type { Result, Stats } from '../run/result.ts';

/** Milliseconds into a run, and the cost of the best path by then. */
export type CostSample = readonly [ms: number, cost: number];

/** What a comparison keeps of a run: everything but the path. */
export interface RunRecord extends Pick<Result, 'seed' | 'status' | 'length' | 'cost'> {
  readonly stats: Stats;
  readonly progress?: readonly CostSample[];
}

export interface Spread {
  readonly min: number;
  readonly q1: number;
  readonly median: number;
  readonly q3: number;
  readonly p95: number;
  readonly max: number;
}

export interface Summary {
  readonly runs: number;
  readonly solved: number;
  readonly successRate: number;
  /** Milliseconds. A failed run counts as `Infinity` here and in `length`, so failing never looks fast. */
  readonly time: Spread;
  readonly length: Spread;
  readonly peakBytes: number;
}

export function recordOf(result: Result, progress?: readonly CostSample[]): RunRecord {
  const { seed, status, stats, length, cost } = result;
  return { seed, status, stats, length, cost, progress };
}

/** Interpolates between the nearest ranks, as R and NumPy do by default. NaN for no values. */
export function quantile(values: readonly number[], fraction: number): number {
  const sorted = Float64Array.from(values).sort();
  const rank = fraction * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(rank)], sorted[Math.ceil(rank)]];
  return below === above ? (below ?? NaN) : below + (rank - Math.floor(rank)) * (above - below);
}

export function spreadOf(values: readonly number[]): Spread {
  const [min, q1, median, q3, p95, max] = [0, 0.25, 0.5, 0.75, 0.95, 1].map((at) => quantile(values, at));
  return { min, q1, median, q3, p95, max };
}

export function summarise(runs: readonly RunRecord[]): Summary {
  const isSolved = (run: RunRecord): boolean => run.status === 'solved';
  const solved = runs.filter(isSolved).length;
  return {
    runs: runs.length,
    solved,
    successRate: solved / runs.length,
    time: spreadOf(runs.map((run) => (isSolved(run) ? run.stats.planMs : Infinity))),
    length: spreadOf(runs.map((run) => run.length ?? Infinity)),
    peakBytes: runs.reduce((peak, run) => Math.max(peak, run.stats.bytes), 0),
  };
}

/** A run's improvements. One that recorded none has its only path at its end. */
export function progressOf(run: RunRecord): readonly CostSample[] {
  const cost = run.cost ?? run.length;
  if (run.progress?.length) return run.progress;
  return cost === undefined ? [] : [[run.stats.planMs, cost]];
}

/** The cost of the best path that a run had by then, or `Infinity`. */
export function costAt(run: RunRecord, ms: number): number {
  return progressOf(run).findLast(([time]) => time <= ms)?.[1] ?? Infinity;
}
