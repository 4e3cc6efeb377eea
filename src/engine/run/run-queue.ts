/** Each run holds up to three WebAssembly memories, and runs on one thread gain nothing from being interleaved. */
const MOST_AT_ONCE = 12;

let running = 0;
/** In order of arrival. */
const waiting = new Set<() => void>();

function waitForTurn(signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const begin = (): void => {
      waiting.delete(begin);
      signal?.removeEventListener('abort', begin);
      running++;
      resolve();
    };
    waiting.add(begin);
    signal?.addEventListener('abort', begin);
  });
}

/** Does the work once few enough others are under way. An abort ends the wait, since the work then ends at once. */
export async function inTurn<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  if (running < MOST_AT_ONCE || signal?.aborted) running++;
  else await waitForTurn(signal);
  try {
    return await work();
  } finally {
    if (--running < MOST_AT_ONCE) waiting.values().next().value?.();
  }
}
