import type { FieldPath } from './error.ts';

export type Vector3 = readonly [number, number, number];

/** Centred on its frame's origin. Capsules and cylinders lie along z; a capsule's length omits its caps. */
export type Shape =
  | { readonly type: 'sphere'; readonly radius: number }
  | { readonly type: 'capsule'; readonly radius: number; readonly length: number }
  | { readonly type: 'cylinder'; readonly radius: number; readonly length: number }
  | { readonly type: 'box'; readonly size: Vector3 }
  | { readonly type: 'hull'; readonly points: readonly Vector3[] };

/** A pose is 12 numbers: the rotation matrix row by row, then the translation. */
export const POSE_SIZE = 12;

/** The frame index of what does not move. */
export const WORLD = -1;

/** A shape fixed to a frame. Plain data, so it can be posted from a worker. */
export interface Solid {
  readonly name: string;
  readonly shape: Shape;
  readonly frame: number;
  /** Within the frame. */
  readonly pose: readonly number[];
  /** Where the file defines it, so that a gizmo can write back its `xyz` and size. */
  readonly field: FieldPath;
  readonly color?: string;
}

/** What a problem with bodies looks like in any state. */
export interface Scenery {
  readonly solids: readonly Solid[];
  readonly frameCount: number;
  /** The point whose motion stands for the whole, in drawings of trees and paths. */
  readonly trace: { readonly frame: number; readonly point: Vector3 };
  /** Writes the world pose of every frame, end to end. */
  poses(state: Float64Array, out: Float64Array): void;
}
