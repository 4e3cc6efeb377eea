import type { StoreApi } from 'zustand';
import { useRun, type RunState } from '../run/state.ts';
import { useView, type Camera, type ViewState } from './state.ts';

/** What one canvas shows. A second pane has stores of its own, which follow the page's in part. */
export interface Pane {
  readonly run: StoreApi<RunState>;
  readonly view: StoreApi<ViewState>;
  /** Null frames the problem. */
  setCamera(camera: Camera | null): void;
}

export const MAIN_PANE: Pane = {
  run: useRun,
  view: useView,
  setCamera: (camera) => useView.setState({ camera }),
};
