import { costAt, progressOf, quantile, type RunRecord } from '../../engine/export/summary.ts';

const SAMPLES = 120;

export interface Curves {
  /** Milliseconds, evenly spaced on a logarithmic axis. */
  readonly times: number[];
  /** Per entry, the median cost over all its runs: null until more than half of them have a path. */
  readonly costs: (number | null)[][];
  /** Per entry, the percentage of all its runs that have a path. */
  readonly solved: number[][];
}

export function curvesOf(entries: readonly (readonly RunRecord[])[]): Curves {
  const runs = entries.flat();
  const last = runs.reduce((latest, run) => Math.max(latest, run.stats.planMs), 0.1) * 1.2;
  const earliest = runs.reduce((least, run) => Math.min(least, progressOf(run).at(0)?.[0] ?? least), last);
  const first = Math.max(0.01, earliest / 2);
  const times = Array.from({ length: SAMPLES }, (_, i) => first * (last / first) ** (i / (SAMPLES - 1)));
  const samples = entries.map((own) => times.map((ms) => own.map((run) => costAt(run, ms))));
  const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null);
  return {
    times,
    costs: samples.map((curve) => curve.map((costs) => finiteOrNull(quantile(costs, 0.5)))),
    solved: samples.map((curve) =>
      curve.map((costs) => (100 * costs.filter(Number.isFinite).length) / (costs.length || 1)),
    ),
  };
}
