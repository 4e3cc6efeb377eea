import { useRun, type RunState } from './state.ts';

/** Resolves once the run passes a test, or the planner crashes. */
export function runReaches(test: (run: RunState) => boolean): Promise<RunState> {
  return new Promise((resolve) => {
    const check = (run: RunState): void => {
      if (!test(run) && !run.crash) return;
      unsubscribe();
      resolve(run);
    };
    const unsubscribe = useRun.subscribe(check);
    check(useRun.getState());
  });
}
