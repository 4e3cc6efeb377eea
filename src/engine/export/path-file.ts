import type { Settings } from '../problem/problem.ts';
import type { TimedRows } from '../problem/timing.ts';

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
