import type { FieldPath } from '../input/error.ts';
import type { Vector3 } from '../math/vector3.ts';
import type { TriangleMesh } from './mesh/triangle-mesh.ts';

/** Centred on its frame's origin. Capsules and cylinders lie along z; a capsule's length omits its caps. */
export type Shape =
  | { readonly type: 'sphere'; readonly radius: number }
  | { readonly type: 'capsule'; readonly radius: number; readonly length: number }
  | { readonly type: 'cylinder'; readonly radius: number; readonly length: number }
  | { readonly type: 'box'; readonly size: Vector3 }
  | { readonly type: 'hull'; readonly points: readonly Vector3[] }
  | { readonly type: 'mesh'; readonly mesh: TriangleMesh };

/** The frame index of what does not move. */
export const WORLD = -1;
export const WORLD_NAME = 'world';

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
  /** `visual` is only drawn. `collision` is tested, and has visual shapes to be drawn in its place. */
  readonly role?: 'visual' | 'collision';
}
