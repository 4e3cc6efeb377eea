import { usePaneRun, usePaneView } from '../pane.ts';

/** Whether the scene is the workspace of a mechanism. */
export function useShowsRobot(): boolean {
  const isMechanism = usePaneRun(({ problem }) => problem?.file.kind === 'mechanism');
  return usePaneView(({ stage }) => stage?.mode === 'workspace') && isMechanism;
}

/** Whether it stands on a ground, which has shadows and a grid of its own. */
export function useHasGround(): boolean {
  const isFlat = usePaneView(({ stage }) => stage?.flat);
  return useShowsRobot() && !isFlat;
}
