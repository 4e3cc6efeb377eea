import type { AtlasSink } from '../../manifold/atlas.ts';
import type { Trajectory } from '../../problem/problem.ts';

/** The groups of a two-tree planner. A roadmap's groups are its submanifolds. */
export const START_TREE = 0;
export const GOAL_TREE = 1;

export const NO_NODE = -1;

/**
 * Hears what a planner does. Nodes and charts are numbered from 0 in the order they are reported.
 * Arrays are the planner's scratch space: copy what you keep.
 */
export interface Sink extends AtlasSink {
  /** `via` holds states along the edge from the parent, end to end, when it is far from straight. */
  node(state: Float64Array, parent: number, group: number, via?: Float64Array): void;
  /** Replaces a node's tree edge; `NO_NODE` cuts it. */
  reparent(node: number, parent: number, group: number, via?: Float64Array): void;
  /** An edge of a roadmap. */
  edge(from: number, to: number, group: number, via?: Float64Array): void;
  /** The chart on whose tangent space the next target was drawn. */
  sample?(chart: number): void;
  /** A branch sets out from a node, towards a sample or, if `connecting`, a node of the other tree. */
  branch?(node: number, target: Float64Array, connecting: boolean): void;
  /** How that branch ended: an outcome of `kernel/walking.ts`. */
  branchEnd?(outcome: number): void;
  /** A verified path, better than any before. */
  path(trajectory: Trajectory, cost: number): void;
}
