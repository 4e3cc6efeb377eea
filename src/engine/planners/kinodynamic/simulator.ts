import type { Rows } from '../../math/buffers.ts';
import { norm } from '../../math/vectors.ts';
import type { Counts } from '../base/planner.ts';
import { GOAL_TREE } from '../base/sink.ts';

/** How a planner draws targets and follows the vector field. States are weighted, as in `StateSpace`. */
export interface Simulator {
  /** After `simulate`: the last state, its chart, and the states on the way to it. */
  readonly state: Float64Array;
  readonly chart: number;
  readonly trail: Rows;
  /** After `simulate`: the time it took to get there, which is positive in both trees. */
  readonly seconds: number;
  /** Prepares for a tree at this root, and gives the root's chart. */
  plant(root: Float64Array, group: number): number;
  sample(group: number, out: Float64Array): void;
  /** Holds an action for up to `seconds`, backwards in time for the goal tree. False if something is in the way. */
  simulate(from: Branch, action: Float64Array, seconds: number): boolean;
  counts(): Counts;
  bytes(): number;
}

/** The tip of a tree that is growing towards a target. */
export interface Branch {
  readonly state: Float64Array;
  readonly target: Float64Array;
  node: number;
  chart: number;
  group: number;
}

/** A hold is cut short after this many steps, so that no setting makes one take long. */
const MOST_STEPS = 64;

/** Whether a hold needs another step. The sum of its steps may fall short of it by rounding. */
export function goesOn(steps: number, elapsed: number, hold: number): boolean {
  return steps < MOST_STEPS && elapsed < hold * (1 - 1e-12);
}

/** Divides the time left into equal steps that each move the state by about `delta` at most. */
export function stepTime(rate: Float64Array, delta: number, left: number): number {
  return left / Math.max(1, Math.ceil((left * norm(rate)) / delta));
}

/** The goal tree follows the same dynamics backwards in time. */
export function timeDirection({ group }: Branch): number {
  return group === GOAL_TREE ? -1 : 1;
}

/** A motor's share of its limit, held within −1 and 1. */
export function clipped(share: number): number {
  return Math.max(-1, Math.min(1, share));
}
