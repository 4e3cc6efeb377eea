import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { summarise } from '../engine/export/summary.ts';
import type { Job, Measurement } from './suite.ts';
import type { Outcome, ThreadData } from './thread.ts';

/** The bundle writes the thread's code beside the main file. */
const THREAD = new URL(/* @vite-ignore */ './thread.js', import.meta.url);

async function inThread(workerData: ThreadData): Promise<Outcome> {
  const worker = new Worker(THREAD, { workerData });
  const [outcome] = await once(worker, 'message');
  await worker.terminate();
  return outcome;
}

/** Shares out a job's seeds, for when there are fewer jobs than threads. */
function split(job: Job, parts: number): Job[] {
  const size = Math.ceil(job.seeds / parts);
  return Array.from({ length: Math.ceil(job.seeds / size) }, (_, part) => ({
    ...job,
    seed: (job.seed ?? 1) + part * size,
    seeds: Math.min(size, job.seeds - part * size),
  }));
}

/** Gives the function that ends the display. */
function showProgress(finished: Int32Array, total: number): () => void {
  const { stderr } = process;
  const show = (): void => {
    const line = `${Atomics.load(finished, 0)} of ${total} runs`;
    stderr.write(stderr.isTTY ? `\r${line}` : `${line}\n`);
  };
  const timer = setInterval(show, stderr.isTTY ? 250 : 10_000);
  return () => {
    clearInterval(timer);
    if (stderr.isTTY) stderr.write('\r\x1b[K');
  };
}

export async function measure<J extends Job>(jobs: readonly J[], threads: number): Promise<Measurement<J>[]> {
  const finished = new Int32Array(new SharedArrayBuffer(4));
  const partsPerJob = Math.ceil(threads / jobs.length);
  const tasks = jobs.flatMap((job, owner) => split(job, partsPerJob).map((part) => ({ owner, part })));
  const outcomes: Outcome[] = [];
  const queue = tasks.entries();
  const work = async (): Promise<void> => {
    for (const [i, { part }] of queue) outcomes[i] = await inThread({ job: part, finished });
  };
  const hideProgress = showProgress(
    finished,
    jobs.reduce((total, job) => total + job.seeds, 0),
  );
  await Promise.all(Array.from({ length: threads }, work)).finally(hideProgress);
  return jobs.map((job, index) => {
    const own = outcomes.filter((_, i) => tasks[i].owner === index);
    const records = own.flatMap((outcome) => outcome.records);
    return {
      job,
      ...own[0],
      records,
      results: own.flatMap((outcome) => outcome.results),
      ...summarise(records),
    };
  });
}
