import type { FieldPath } from '../../engine/input/error.ts';
import type { ViewChoice } from '../../engine/view/stage.ts';
import type { Edit } from '../../worker/protocol.ts';
import { client, useRun } from '../run/actions.ts';
import { useView, type Camera, type Layer } from './state.ts';

export { useView, type Camera, type Layer, type ViewState } from './state.ts';

/** Redraws the same run in another mode or on other axes. */
export function chooseView(change: ViewChoice): void {
  const choice = { ...useView.getState().choice, ...change };
  useView.setState({ choice, camera: null, obstacle: null });
  client.send({ type: 'view', view: choice });
}

/** Call before requesting another problem, with a link's view or with nothing for the problem's own. */
export function resetView(choice: ViewChoice = {}, camera: Camera | null = null): void {
  useView.setState({ choice, camera, chart: null, obstacle: null });
}

/** Null frames the problem. */
export function setCamera(camera: Camera | null): void {
  useView.setState({ camera });
}

export function showLayer(layer: Layer, shown: boolean): void {
  useView.setState(({ layers }) => ({ layers: { ...layers, [layer]: shown } }));
}

export async function selectChart(index: number | null): Promise<void> {
  const tick = useRun.getState().position;
  useView.setState({ chart: index === null ? null : await client.ask({ topic: 'chart', index, tick }) });
}

/** Gives an obstacle the gizmo. */
export function selectObstacle(obstacle: FieldPath | null): void {
  useView.setState({ obstacle });
}

/** The edit that adds an obstacle, which then has the gizmo. Possible when `stage.spareObstacle` is set. */
export function addObstacle(): Edit[] {
  const edit = useView.getState().stage?.spareObstacle;
  if (edit) selectObstacle(edit.path);
  return edit ? [edit] : [];
}

/** The view as a PNG, or null when nothing can be drawn. */
export async function capturePng(): Promise<Blob | null> {
  return (await useView.getState().capture?.()) ?? null;
}

/** The charts shown, on the axes of the state-space view and in the problem's units, as a PLY file. */
export function atlasPly(): Promise<string | null> {
  return client.ask({ topic: 'atlas', tick: useRun.getState().position });
}
