import { create } from 'zustand';
import type { FieldPath } from '../../engine/input/error.ts';
import type { Vector3 } from '../../engine/math/vector3.ts';
import type { Settings } from '../../engine/problem/problem.ts';
import type { Stage, Surface, ViewChoice } from '../../engine/view/stage.ts';
import type { Marks } from '../../worker/lessons/move.ts';
import type { ChartInfo, Preview } from '../../worker/protocol.ts';

export type Layer =
  | 'surface'
  | 'obstacles'
  | 'trees'
  | 'charts'
  | 'holes'
  | 'path'
  | 'ends'
  | 'axes'
  | 'constraints'
  | 'collision';

export interface Camera {
  readonly position: Vector3;
  readonly target: Vector3;
}

/** What a second run has in place of the page's own planner and settings. */
export interface Rival {
  readonly planner: string;
  readonly settings: Settings;
}

export interface ViewState {
  /** What the user picked. `stage` says what is shown and what else is on offer. */
  readonly choice: ViewChoice;
  readonly stage: Stage | null;
  readonly surface: Surface | null;
  /** Drawn in place of the run while the ends of the latest text are refused. */
  readonly preview: Preview | null;
  readonly layers: Readonly<Record<Layer, boolean>>;
  /** Where the user left the camera. While it is null the camera frames the problem. */
  readonly camera: Camera | null;
  readonly chart: ChartInfo | null;
  /** The field of the obstacle that has the gizmo. */
  readonly obstacle: FieldPath | null;
  /** While something is dragged, runs are shown at once. */
  readonly dragging: boolean;
  /** Whether charts are coloured by the limit that ended them, and not by their tree. */
  readonly chartsByLimit: boolean;
  readonly marks: Marks | null;
  /** The poses of the robot's frames in the state that the pointer rests on. */
  readonly probe: { readonly poses: Float32Array } | null;
  /** Shown beside the page's own run, with the same camera. */
  readonly rival: Rival | null;
  /** How often the user has asked to frame the problem. A pane with a camera of its own watches this. */
  readonly framings: number;
  /** Whether the page shows nothing but the scene. */
  readonly presenting: boolean;
  /** Texels per CSS pixel in labels. A large figure needs more. */
  readonly sharpness: number;
  /** Set by the scene while it can draw. */
  readonly capture: (() => Promise<Blob | null>) | null;
}

export const useView = create<ViewState>(() => ({
  choice: {},
  stage: null,
  surface: null,
  preview: null,
  layers: {
    surface: true,
    obstacles: true,
    trees: true,
    charts: true,
    holes: true,
    path: true,
    ends: true,
    axes: true,
    constraints: true,
    collision: false,
  },
  camera: null,
  chart: null,
  obstacle: null,
  dragging: false,
  chartsByLimit: false,
  marks: null,
  probe: null,
  rival: null,
  framings: 0,
  presenting: false,
  sharpness: 2,
  capture: null,
}));
