import { useRun } from '../../store/run/actions.ts';
import { useView } from '../../store/view/actions.ts';
import { formatNumber } from '../format.ts';

/** The names of the two runs that stand side by side, with the settings in which they differ. Else none. */
export function useRivalTitles(): string[] {
  const rival = useView((view) => view.rival);
  const planners = useRun(({ problem }) => problem?.planners);
  const planner = useRun((run) => run.planner);
  const settings = useRun((run) => run.settings);
  if (!rival) return [];
  return [{ planner, settings }, rival].map((side) => {
    const info = planners?.find(({ name }) => name === side.planner);
    const differences = (info?.parameters ?? [])
      .filter(({ key }) => key in rival.settings)
      .map(({ key, label }) => {
        const value = side.settings[key];
        return `${label} = ${typeof value === 'number' ? formatNumber(value) : value}`;
      });
    return [info?.title ?? side.planner, ...differences].join(', ');
  });
}
