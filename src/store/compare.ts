import { create } from 'zustand';
import type { Comparison, ComparisonEntry } from '../engine/export/comparison.ts';
import type { Settings } from '../engine/problem/problem.ts';
import type { Outcome } from '../worker/compare/jobs.ts';
import { runJobs } from '../worker/compare/pool.ts';
import { useDocument } from './document/document.ts';
import { parcelOf } from './files/state.ts';

/** One planner with one set of parameters. */
export interface Contender {
  readonly label: string;
  readonly planner: string;
  readonly settings: Settings;
}

export interface Experiment {
  readonly name: string;
  readonly text: string;
  readonly contenders: readonly Contender[];
  readonly firstSeed: number;
  readonly seeds: number;
  /** Seconds per run. */
  readonly timeLimit: number;
  readonly iterations?: number;
}

interface CompareState {
  /** The runs that have ended so far. */
  readonly comparison: Comparison | null;
  readonly done: number;
  readonly total: number;
  readonly running: boolean;
  readonly failure: string | null;
}

/** Megabytes per run: up to eight runs share the tab's memory. */
const MEMORY_LIMIT = 256;

/** Thousands of runs may end each second, and the plots need not follow every one. */
const REFRESH_MS = 200;

export const useCompare = create<CompareState>(() => ({
  comparison: null,
  done: 0,
  total: 0,
  running: false,
  failure: null,
}));

let controller = new AbortController();

function collect(
  { name, timeLimit, contenders }: Experiment,
  outcomes: readonly Outcome<'measure'>[],
): Comparison {
  const entries = contenders.map(({ label, planner, settings }, column): ComparisonEntry => {
    // `filter` skips the gaps that unfinished runs leave.
    const own = outcomes.filter((_, index) => index % contenders.length === column);
    const used = { name: planner, ...(own.at(0)?.settings ?? settings) };
    return { label, settings: used, runs: own.map(({ record }) => record) };
  });
  return { name, timeLimit, memoryLimit: MEMORY_LIMIT, entries };
}

/** The contenders take turns seed by seed, so that a busy machine or a cancel treats them alike. */
export async function startComparison(experiment: Experiment): Promise<void> {
  const { text, contenders, firstSeed, seeds, timeLimit, iterations } = experiment;
  const jobs = Array.from({ length: seeds }, (_, i) => firstSeed + i).flatMap((seed) =>
    contenders.map(({ planner, settings }) => ({
      kind: 'measure' as const,
      text,
      files: parcelOf(useDocument.getState().present.setup.files),
      options: { planner, settings, seed, timeLimit, iterations, memoryLimit: MEMORY_LIMIT },
    })),
  );
  const outcomes: Outcome<'measure'>[] = [];
  let done = 0;
  const publish = (): void => useCompare.setState({ comparison: collect(experiment, outcomes), done });
  const refresh = setInterval(() => done !== useCompare.getState().done && publish(), REFRESH_MS);
  controller = new AbortController();
  useCompare.setState({ total: jobs.length, running: true, failure: null });
  publish();
  const keep = (outcome: Outcome<'measure'>, index: number): void => {
    outcomes[index] = outcome;
    done++;
  };
  await runJobs(jobs, keep, controller.signal).catch((error: Error) =>
    useCompare.setState({ failure: error.message }),
  );
  clearInterval(refresh);
  publish();
  useCompare.setState({ running: false });
}

/** Keeps the runs that have ended. */
export function cancelComparison(): void {
  controller.abort();
}
