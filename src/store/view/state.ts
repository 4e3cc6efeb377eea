import { create } from 'zustand';
import type { FieldPath } from '../../engine/input/error.ts';
import type { Vector3 } from '../../engine/math/vector3.ts';
import type { Stage, Surface, ViewChoice } from '../../engine/view/stage.ts';
import type { ChartInfo } from '../../worker/protocol.ts';

export type Layer = 'surface' | 'obstacles' | 'trees' | 'charts' | 'holes' | 'path' | 'ends' | 'axes';

export interface Camera {
  readonly position: Vector3;
  readonly target: Vector3;
}

export interface ViewState {
  /** What the user picked. `stage` says what is shown and what else is on offer. */
  readonly choice: ViewChoice;
  readonly stage: Stage | null;
  readonly surface: Surface | null;
  readonly layers: Readonly<Record<Layer, boolean>>;
  /** Where the user left the camera. While it is null the camera frames the problem. */
  readonly camera: Camera | null;
  readonly chart: ChartInfo | null;
  /** The field of the obstacle that has the gizmo. */
  readonly obstacle: FieldPath | null;
  /** While something is dragged, runs are shown at once. */
  readonly dragging: boolean;
  /** Set by the scene while it can draw. */
  readonly capture: (() => Promise<Blob | null>) | null;
}

export const useView = create<ViewState>(() => ({
  choice: {},
  stage: null,
  surface: null,
  layers: {
    surface: true,
    obstacles: true,
    trees: true,
    charts: true,
    holes: true,
    path: true,
    ends: true,
    axes: true,
  },
  camera: null,
  chart: null,
  obstacle: null,
  dragging: false,
  capture: null,
}));
