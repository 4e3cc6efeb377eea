import type { Graph, NodeId } from '../../formula/graph.ts';
import type { FieldPath } from '../../input/error.ts';
import type { Pose } from '../../math/pose.ts';
import type { Vector3 } from '../../math/vector3.ts';
import type { Variable } from '../../problem/problem.ts';
import type { Scenery } from '../../problem/scenery.ts';
import type { SymbolicPose } from './transform.ts';

/** A point fixed to a link. */
export type LinkPoint = Scenery['trace'];

/** A moving joint's value is multiplier · variable + offset: 1 and 0 unless it mimics another. */
export interface Drive {
  readonly variable: number;
  readonly multiplier: number;
  readonly offset: number;
}

/** child = parent · origin · motion(value) · tip. Links are indices into the file's list, or `WORLD`. */
export interface Joint {
  readonly name: string;
  readonly field: FieldPath;
  readonly type: 'revolute' | 'prismatic' | 'fixed' | 'ball';
  readonly parent: number;
  readonly child: number;
  readonly origin: Pose;
  readonly tip: Pose;
  /** A unit vector in the joint's frame. */
  readonly axis: Vector3;
  /** Null for a fixed joint. A ball's rotation vector is this variable and the next two. */
  readonly drive: Drive | null;
  /** The angle or the travel. */
  readonly value: NodeId;
}

/** A joint crossed from parent to child, or backwards. */
export interface Crossing {
  readonly joint: Joint;
  readonly backwards: boolean;
}

/** A mechanism's links and joints, over a graph whose input i is variable i. */
export interface Kinematics {
  readonly graph: Graph;
  readonly linkNames: readonly string[];
  /** In the file's order. */
  readonly joints: readonly Joint[];
  /** The joints that place no link, and close a loop instead. */
  readonly closers: readonly Joint[];
  /** One for each moving joint that mimics no other, in the file's order. */
  readonly variables: readonly Variable[];
  /** The index of a link, or `WORLD`. Refuses an unknown name. */
  linkIndex(name: string, field: FieldPath): number;
  /** The joints from the world down to a link. */
  chain(link: number): readonly Crossing[];
  /** The pose of a link in the world, or in the frame of a link on its chain. */
  pose(link: number, base?: number): SymbolicPose;
}
