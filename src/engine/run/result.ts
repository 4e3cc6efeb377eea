import type { ProblemFile, Settings } from '../problem/problem.ts';
import type { TimedTrajectory } from '../problem/timing.ts';

export type { TimedTrajectory };

export const RESULT_VERSION = 1;

/** `solved`, or why not. */
export type Status =
  'solved' | 'timeout' | 'iteration-limit' | 'memory-limit' | 'cancelled' | 'disconnected' | 'exhausted';

export interface Stats {
  /** All the work from a compiled problem to the verified path. */
  readonly planMs: number;
  /** Parsing and compiling. */
  readonly setupMs: number;
  readonly iterations: number;
  readonly nodes: number;
  readonly charts: number;
  readonly holes: number;
  /** The size of the planner's buffers. */
  readonly bytes: number;
  readonly [count: string]: number;
}

/** The outcome of a run, as plain JSON. */
export interface Result {
  readonly version: number;
  readonly status: Status;
  /** Why there is no path, in a sentence. */
  readonly message?: string;
  readonly variables: string[];
  readonly path?: number[][];
  readonly length?: number;
  /** What an optimising planner minimised. */
  readonly cost?: number;
  readonly times?: number[];
  readonly actions?: number[][];
  /** With `timing`: the quickest motion along the path. */
  readonly trajectory?: TimedTrajectory;
  readonly planner: string;
  /** The value of every parameter in this run. */
  readonly settings: Settings;
  readonly seed: number;
  /** The file, with the run's planner and changed settings written in. */
  readonly problem: ProblemFile;
  readonly notes: string[];
  readonly stats: Stats;
}
