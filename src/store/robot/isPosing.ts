import { useRun } from '../run/actions.ts';
import { useRobot } from './state.ts';

/** With more variables than this, a mechanism from the gallery opens with its sliders folded away. */
const FEW_VARIABLES = 8;

/** Whether the sliders and the six-axis handle are shown. */
export function useIsPosing(): boolean {
  const invites = useRun(
    ({ problem }) =>
      problem?.family === 'geometric' &&
      (problem.file.robot !== undefined || problem.variables.length <= FEW_VARIABLES),
  );
  return useRobot(({ posing }) => posing) ?? invites;
}
