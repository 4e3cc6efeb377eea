import { useRun } from '../run/actions.ts';
import { useView } from '../view/state.ts';
import { useRobot } from './state.ts';

/** With more variables than this, a mechanism from the gallery opens with its sliders folded away. */
const FEW_VARIABLES = 8;

/** Whether the sliders are shown. */
export function useIsPosing(): boolean {
  const invites = useRun(
    ({ problem }) =>
      problem?.family === 'geometric' &&
      (problem.file.robot !== undefined || problem.variables.length <= FEW_VARIABLES),
  );
  return useRobot(({ posing }) => posing) ?? invites;
}

/** The six-axis handle comes with the sliders. Where the scene is crowded, it waits until a pose is touched. */
export function useHasSixAxes(): boolean {
  const isPosing = useIsPosing();
  const isSplit = useView(({ stage }) => stage?.isPaired);
  const hasVia = useRobot(({ rig }) => rig?.stops.some(({ kind }) => kind === 'via'));
  return useRobot(({ posing }) => posing) ?? (isPosing && !isSplit && !hasVia);
}
