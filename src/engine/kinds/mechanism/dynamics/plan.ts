import type { Trajectory } from '../../../problem/problem.ts';

/** A trajectory with dynamics. */
export type Plan = Required<Trajectory>;

export interface Replay {
  /** The state at each of the plan's times, in the file's units. */
  readonly points: Float64Array;
  /** How far the last is from the plan's last row. */
  readonly error: number;
}

/** A plan's regulator in the file's units, and what becomes of a disturbed start without it and with it. */
export interface TrackedPlan {
  readonly torqueLimits: number[];
  /** For each step: from the state's difference from the row to chart coordinates. */
  readonly charts: number[][][];
  /** For each step: from chart coordinates to the torques to take off. */
  readonly gains: number[][][];
  readonly open: Replay;
  readonly closed: Replay;
}
