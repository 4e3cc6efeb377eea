import type { Solid } from '../collision/shape.ts';
import type { Vector3 } from '../math/vector3.ts';

/** A mechanism's structure, with its robot merged in and its planar and floating joints split up. */
export interface Outline {
  /** By frame. */
  readonly links: readonly string[];
  readonly joints: readonly {
    readonly name: string;
    readonly type: string;
    readonly parent: string;
    readonly child: string;
    readonly min?: number;
    readonly max?: number;
    readonly mimics?: string;
    /** The planar or floating joint that it is a part of. */
    readonly whole?: string;
    readonly rateLimit?: number;
    /** What its values are called: three for a ball, and none if it is fixed. */
    readonly variables: readonly string[];
    /** Its first value, if it does not move in this problem. */
    readonly held?: number;
  }[];
  /** The joints of each group, and the values of each named pose, that the robot's files give. */
  readonly groups: Readonly<Record<string, readonly string[]>>;
  readonly poses: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

/** What a problem with bodies looks like in any state. */
export interface Scenery {
  readonly solids: readonly Solid[];
  readonly outline?: Outline;
  readonly frameCount: number;
  /** The point whose motion stands for the whole, in drawings of trees and paths. */
  readonly trace: { readonly frame: number; readonly point: Vector3 };
  /** Writes the world pose of every frame, end to end. */
  poses(state: Float64Array, out: Float64Array): void;
}
