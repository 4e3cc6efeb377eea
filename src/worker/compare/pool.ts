import type { Job, Outcome, Reply } from './jobs.ts';

const MOST_WORKERS = 8;

/** Leaves a core to the page where there are more than two. */
function poolSize(): number {
  const cores = navigator.hardwareConcurrency || 2;
  return Math.min(MOST_WORKERS, cores > 2 ? cores - 1 : cores);
}

/**
 * Deals the jobs, in order, to workers that live only as long as this call. Rejects at the first job that
 * fails. Aborting stops the workers in mid-job, and resolves.
 */
export async function runJobs<J extends Job>(
  jobs: readonly J[],
  onOutcome: (outcome: Outcome<J['kind']>, index: number) => void,
  signal?: AbortSignal,
): Promise<void> {
  const workers: Worker[] = [];
  let [dealt, done] = [0, 0];
  try {
    await new Promise<void>((resolve, reject) => {
      const deal = (worker: Worker): void => {
        const index = dealt++;
        worker.onmessage = ({ data }: MessageEvent<Reply>) => {
          if ('failure' in data) return reject(new Error(data.failure));
          onOutcome(data.outcome as Outcome<J['kind']>, index);
          if (++done === jobs.length) resolve();
          else if (dealt < jobs.length) deal(worker);
        };
        worker.postMessage(jobs[index]);
      };
      signal?.addEventListener('abort', () => resolve());
      if (!jobs.length) resolve();
      while (workers.length < Math.min(poolSize(), jobs.length)) {
        const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'pool' });
        worker.onerror = ({ message }) =>
          reject(new Error(`A worker failed: ${message || 'its script did not load.'}`));
        workers.push(worker);
        deal(worker);
      }
    });
  } finally {
    workers.forEach((worker) => worker.terminate());
  }
}

export function runJob<J extends Job>(job: J): Promise<Outcome<J['kind']>> {
  return new Promise((resolve, reject) => void runJobs([job], resolve).catch(reject));
}
