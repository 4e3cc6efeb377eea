import { useState } from 'react';

/** Whether a button's task is under way, and the click handler that starts it unless it is. */
export function useBusy(task: () => Promise<unknown>): [isBusy: boolean, start: () => void] {
  const [isBusy, setBusy] = useState(false);
  const start = (): void => {
    if (isBusy) return;
    setBusy(true);
    void task().finally(() => setBusy(false));
  };
  return [isBusy, start];
}
