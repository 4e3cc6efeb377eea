import { useDocument } from '../../store/document/document.ts';
import { useRun } from '../../store/run/actions.ts';
import type { PlannerInfo } from '../../worker/protocol.ts';

/** The planner that the user chose, even before its run begins, or else the one that runs. */
export function useChosenPlanner(): PlannerInfo | undefined {
  const chosen = useDocument(({ present }) => present.setup.planner);
  return useRun(({ problem, planner }) => {
    const named = (wanted?: string): PlannerInfo | undefined =>
      problem?.planners.find(({ name }) => name === wanted);
    return named(chosen) ?? named(planner);
  });
}
