// Runs one job in a thread of its own, so that its first run is cold.
import { parentPort, workerData } from 'node:worker_threads';
import { measureRun } from '../engine/export/measure.ts';
import type { RunRecord } from '../engine/export/summary.ts';
import type { Result } from '../engine/run/result.ts';
import { openProblem } from './problems.ts';
import type { Job, Measurement } from './suite.ts';

export type Outcome = Pick<
  Measurement,
  'planner' | 'settings' | 'setupMs' | 'coldMs' | 'records' | 'results'
>;

export interface ThreadData {
  readonly job: Job;
  /** Counts finished runs. Unlike a message, it wakes no other thread while this one is timed. */
  readonly finished: Int32Array;
}

const WARM_UP_RUNS = 10;
const WARM_UP_MS = 500;

async function measure({ job, finished }: ThreadData): Promise<Outcome> {
  const problem = await openProblem(job.problem);
  const runOnce = (seed: number): [RunRecord, Result] => measureRun(problem, { ...job, seed });
  const first = job.seed ?? 1;
  const cold = runOnce(first);
  const [, { planner, settings, stats }] = cold;
  for (let i = 1, spent = stats.planMs; i < WARM_UP_RUNS && spent < WARM_UP_MS; i++) {
    spent += runOnce(first - i)[0].stats.planMs;
  }
  const records: RunRecord[] = [];
  const results: Result[] = [];
  for (let i = 0; i < job.seeds; i++) {
    // A long run is warm for nearly all its time, so it is not repeated.
    const [record, result] = !i && stats.planMs > WARM_UP_MS ? cold : runOnce(first + i);
    records.push(record);
    if (job.keepResults) results.push(result);
    Atomics.add(finished, 0, 1);
  }
  return { planner, settings, setupMs: stats.setupMs, coldMs: stats.planMs, records, results };
}

parentPort?.postMessage(await measure(workerData));
