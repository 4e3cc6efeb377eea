import type { RunRecord, Summary } from '../engine/export/summary.ts';
import type { Settings } from '../engine/problem/problem.ts';
import type { Result } from '../engine/run/result.ts';
import type { RunOptions } from '../engine/run/run.ts';

/** A gallery ID, the path of a file, or the file's contents. */
export type ProblemName = string | object;

/** One planner on one problem, over the seeds from `seed` (default 1) on. */
export interface Job extends RunOptions {
  readonly problem: ProblemName;
  readonly seeds: number;
  /** Whether to keep every whole result, path included. */
  readonly keepResults?: boolean;
}

export interface Measurement<J extends Job = Job> extends Summary {
  readonly job: J;
  readonly planner: string;
  /** The value of every parameter. */
  readonly settings: Settings;
  /** Loading the problem, and then its first run, in a thread that has run nothing before. */
  readonly setupMs: number;
  readonly coldMs: number;
  /** One per seed, taken after warming up. Optimising planners record their `progress`. */
  readonly records: readonly RunRecord[];
  readonly results: readonly Result[];
}

export interface OmplJob {
  readonly problem: ProblemName;
  readonly space: 'projected' | 'atlas' | 'bundle';
  /** A planner of the exported program, such as RRTConnect, BKPIECE1, RRTstar or BITstar. */
  readonly planner: string;
  /** The longest extension, in steps. By default OMPL chooses. */
  readonly range?: number;
  readonly seeds: number;
  readonly timeLimit: number;
}

export interface Bench {
  /** What was given on the command line, for a suite to use in place of its own choices. */
  readonly given: {
    readonly problems?: readonly string[];
    readonly planners?: readonly string[];
    readonly seeds?: number;
    readonly timeLimit?: number;
    readonly iterations?: number;
    readonly settings: Settings;
  };
  /** Runs the jobs on the pool, showing progress. The measurements come in the order of the jobs. */
  measure<J extends Job>(jobs: readonly J[]): Promise<Measurement<J>[]>;
  /** Compiles the problem's export and runs it. Null where OMPL is not installed. */
  measureOmpl(job: OmplJob): Promise<RunRecord[] | null>;
}

/** The default export of each file in `suites/`. The file's name is the suite's. */
export interface Suite {
  readonly summary: string;
  /** Gives the report as Markdown. */
  run(bench: Bench): Promise<string>;
}
