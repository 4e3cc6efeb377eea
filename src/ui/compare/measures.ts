import type { Comparison } from '../../engine/export/comparison.ts';
import { progressOf, type RunRecord } from '../../engine/export/summary.ts';

/** A figure of a run. A failed run has none, and counts as endless. */
export interface Measure {
  readonly heading: string;
  readonly title: string;
  of(run: RunRecord): number;
}

function measure(heading: string, title: string, read: (run: RunRecord) => number | undefined): Measure {
  return { heading, title, of: (run) => (run.status === 'solved' ? (read(run) ?? Infinity) : Infinity) };
}

/** An optimising planner runs on until its limit, so the end of the run would say nothing of its speed. */
export const FIRST_PATH = measure('Time', 'Time to the first path (ms)', (run) => progressOf(run)[0]?.[0]);

const LENGTH = measure('Length', 'Path length', (run) => run.length);
const COST = measure('Cost', 'Path cost', (run) => run.cost);
const DURATION = measure('Duration', 'Duration of the motion (s)', (run) => run.stats.duration);

/** What makes one path better than another in this comparison. */
export function qualityOf({ entries }: Pick<Comparison, 'entries'>): Measure {
  const solved = entries.flatMap(({ runs }) => runs).filter(({ status }) => status === 'solved');
  if (solved.some(({ stats }) => stats.duration !== undefined)) return DURATION;
  const isNotLength = ({ cost = 0, length = 0 }: RunRecord): boolean =>
    Math.abs(cost - length) > 1e-6 * length;
  return solved.every(({ cost }) => cost !== undefined) && solved.some(isNotLength) ? COST : LENGTH;
}
