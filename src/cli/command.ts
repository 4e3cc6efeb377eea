import type { Arguments, Flags } from './flags.ts';

export const EXIT = { success: 0, noPath: 1, badInput: 2, defect: 3, interrupted: 130 } as const;

export interface Command {
  readonly name: string;
  /** What follows the name, in order. All are required. */
  readonly operands: readonly string[];
  readonly summary: string;
  readonly flags: Flags;
  /** More text for `--help`. */
  details?(): string;
  /** Gives the exit status. */
  run(args: Arguments): Promise<number>;
}
