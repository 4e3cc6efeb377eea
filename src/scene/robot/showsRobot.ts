import { useRun } from '../../store/run/actions.ts';
import { useView } from '../../store/view/actions.ts';

/** Whether the scene is the workspace of a mechanism. */
export function useShowsRobot(): boolean {
  const isMechanism = useRun(({ problem }) => problem?.file.kind === 'mechanism');
  return useView(({ stage }) => stage?.mode === 'workspace') && isMechanism;
}
