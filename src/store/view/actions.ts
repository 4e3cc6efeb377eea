import type { FieldPath } from '../../engine/input/error.ts';
import type { ViewChoice } from '../../engine/view/stage.ts';
import type { Edit } from '../../worker/protocol.ts';
import { client, useRun } from '../run/actions.ts';
import type { SharedView } from '../saved/link.ts';
import { forgetFacing } from './facing.ts';
import { useView, type Camera, type Layer, type Rival } from './state.ts';

export { useView, type Camera, type Layer, type ViewState } from './state.ts';

/** Redraws the same run in another mode or on other axes. */
export function chooseView(change: ViewChoice): void {
  const choice = { ...useView.getState().choice, ...change };
  forgetFacing();
  useView.setState({ choice, camera: null, obstacle: null });
  client.send({ type: 'view', view: choice });
}

/** Call before requesting another problem, with a link's view or with nothing for the problem's own. */
export function resetView(view?: SharedView): void {
  const { choice = {}, camera = null, rival = null, hidden, chartsByLimit = false } = view ?? {};
  forgetFacing();
  useView.setState({ choice, camera, rival, chart: null, obstacle: null });
  if (!hidden) return;
  useView.setState({ chartsByLimit });
  for (const layer of Object.keys(useView.getState().layers) as Layer[])
    showLayer(layer, !hidden.includes(layer));
}

/** All of the view that a link or a reload brings back. */
export function sharedView(): SharedView {
  const { choice, camera, layers, chartsByLimit, rival } = useView.getState();
  const hidden = Object.entries(layers).flatMap(([layer, shown]) => (shown ? [] : layer));
  return { choice, camera, hidden, chartsByLimit, ...(rival && { rival }) };
}

export function showRival(rival: Rival | null): void {
  useView.setState({ rival, camera: null });
}

/** In every pane. */
export function frameProblem(): void {
  useView.setState(({ framings }) => ({ camera: null, framings: framings + 1 }));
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
