import type { Solid } from '../collision/shape.ts';
import type { FieldPath } from '../input/error.ts';
import type { RigidOverlay } from '../kinds/rigid-body/overlay.ts';
import type { Vector3 } from '../math/vector3.ts';

/** `workspace` shows the robot among its obstacles, and `state` up to three of the variables. */
export type ViewMode = 'workspace' | 'state';

/** What the user picked. What is absent or does not fit the problem is chosen from its file. */
export interface ViewChoice {
  readonly mode?: ViewMode | 'both';
  /** Names of variables. */
  readonly axes?: readonly string[];
}

export interface Extent {
  readonly low: Vector3;
  readonly high: Vector3;
}

/** Takes a value v along axis i to (v − origin[i]) · scale[i] in the scene. */
export interface Placement {
  readonly origin: Vector3;
  readonly scale: Vector3;
}

/** A box obstacle, cut down to the part of the scene that matters. */
export interface StageBox extends Extent {
  readonly field: FieldPath;
  /** The variable along each axis, or null where there is none. */
  readonly variables: readonly (string | null)[];
  /** The file's sides along each axis, or null where it is unbounded. */
  readonly sides: readonly (readonly [number, number] | null)[];
}

export interface StagedSolid extends Solid {
  readonly seeThrough?: boolean;
}

export interface Bodies {
  readonly solids: readonly StagedSolid[];
  /** The pose of every frame. */
  readonly start: Float32Array;
  readonly goal: Float32Array;
}

/** Triangles without an index. */
export interface Triangles {
  readonly positions: Float32Array;
  readonly normals: Float32Array;
  /** A shade from 0 to 1 per vertex: the cost there, or empty when there is no cost. */
  readonly shades: Float32Array;
}

/** The manifold, meshed from its equations. A curve has segments in place of triangles. */
export interface Surface {
  readonly free: Triangles;
  readonly blocked: Triangles;
  readonly freeCurve: Float32Array;
  readonly blockedCurve: Float32Array;
  /** The rims of the surface and of the obstacles on it, as segments. */
  readonly outline: Float32Array;
  /** States scattered over it, end to end. Empty unless all the variables were meshed. */
  readonly states: Float64Array;
  /** The costs that shades 0 and 1 stand for. */
  readonly costRange: readonly [number, number] | null;
  /** Whether it may hide something, as a slice that folds over itself does. */
  readonly seeThrough: boolean;
}

/** The still part of a picture, as plain data in the scene's coordinates. */
export interface Stage {
  readonly mode: ViewMode;
  readonly modes: readonly ViewMode[];
  /** Whether the state space is wanted beside this workspace. */
  readonly isPaired: boolean;
  /** The variables of the state-space view, whichever view is shown. */
  readonly axes: readonly string[];
  readonly placement: Placement;
  /** What the camera frames. */
  readonly extent: Extent;
  /** Whether all that moves keeps to one level, so that it is best seen from above. */
  readonly flat: boolean;
  /** The direction from the scene to the camera, until the user moves it. */
  readonly from: Vector3;
  readonly start: Vector3;
  readonly goal: Vector3;
  readonly draggable: readonly ('start' | 'goal')[];
  readonly boxes: readonly StageBox[];
  readonly bodies: Bodies | null;
  /** The names of the groups that nodes fall into. */
  readonly groups: readonly string[];
  /** The submanifolds of a rigid body. */
  readonly overlay: RigidOverlay | null;
  /** An obstacle that could be added in view and clear of both ends. */
  readonly spareObstacle: { readonly path: FieldPath; readonly value: unknown } | null;
}

/** A path for playing back. */
export interface Motion {
  /** The share of the motion at each waypoint, rising from 0 to 1: by time if it has times, else by length. */
  readonly shares: Float32Array;
  /** The true duration in seconds, if there is one. */
  readonly duration: number | null;
  readonly points: Float32Array;
  /** Per waypoint, the pose of every frame. */
  readonly poses: Float32Array;
  /** How far apart two points are along each axis when one has wrapped round, or 0. */
  readonly periods: Vector3;
}
