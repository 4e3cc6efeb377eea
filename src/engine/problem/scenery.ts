import type { Solid } from '../collision/shape.ts';
import type { Vector3 } from '../math/vector3.ts';

/** What a problem with bodies looks like in any state. */
export interface Scenery {
  readonly solids: readonly Solid[];
  readonly frameCount: number;
  /** The point whose motion stands for the whole, in drawings of trees and paths. */
  readonly trace: { readonly frame: number; readonly point: Vector3 };
  /** Writes the world pose of every frame, end to end. */
  poses(state: Float64Array, out: Float64Array): void;
}
