import type { Job, Outcome, Reply } from './jobs.ts';

let worker: Worker | null = null;
let queue: Promise<unknown> = Promise.resolve();

/** Starts the helper ahead of its first job. */
export function wakeHelper(): Worker {
  if (worker) return worker;
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'pool' });
  worker.addEventListener('error', () => {
    worker?.terminate();
    worker = null;
  });
  return worker;
}

/** For jobs that follow typing or clicking: one worker stays alive, and does them in turn. */
export function askHelper<J extends Job>(job: J): Promise<Outcome<J['kind']>> {
  const perform = (): Promise<Outcome<J['kind']>> =>
    new Promise((resolve, reject) => {
      const helper = wakeHelper();
      helper.onmessage = ({ data }: MessageEvent<Reply>) =>
        'failure' in data ? reject(new Error(data.failure)) : resolve(data.outcome as Outcome<J['kind']>);
      helper.onerror = ({ message }) =>
        reject(new Error(`A worker failed: ${message || 'its script did not load.'}`));
      helper.postMessage(job);
    });
  return (queue = queue.then(perform, perform)) as ReturnType<typeof perform>;
}
