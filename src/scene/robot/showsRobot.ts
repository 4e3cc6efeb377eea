import { usePaneRun, usePaneView } from '../pane.ts';

/** Whether the scene is the workspace of a mechanism. */
export function useShowsRobot(): boolean {
  const isMechanism = usePaneRun(({ problem }) => problem?.file.kind === 'mechanism');
  return usePaneView(({ stage }) => stage?.mode === 'workspace') && isMechanism;
}
