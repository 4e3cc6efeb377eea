import type { Settings } from '../problem/problem.ts';

/** Rows of a timed motion. Other tools often give no rates. */
export interface TimedRows {
  readonly times: number[];
  readonly positions: number[][];
  readonly velocities?: number[][];
  readonly accelerations?: number[][];
}

/** A path from a file, with its columns in the order of the problem's variables. */
export interface PathFile {
  readonly path: number[][];
  readonly times?: number[];
  readonly actions?: number[][];
  /** Of a table with times: the rates at its rows. */
  readonly velocities?: number[][];
  readonly accelerations?: number[][];
  /** Of a result: the timed motion beside its path. */
  readonly trajectory?: TimedRows;
  /** Only results of this planner carry these. */
  readonly settings?: Settings;
  /** The unit that the file states for each variable, if it states any. */
  readonly units?: (string | undefined)[];
  /** What was skipped or assumed in reading. */
  readonly notes?: string[];
}
