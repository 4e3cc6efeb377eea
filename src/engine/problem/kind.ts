import type * as z from 'zod';
import type { Assets } from './assets.ts';
import type { Problem, ProblemHeader } from './problem.ts';

/** One kind of problem file: its fields, and the way from them to a compiled problem. */
export interface ProblemKind<Data = unknown> {
  /** The value of the file's `kind` field. */
  readonly name: string;
  readonly schema: z.ZodType<Data>;
  /** Throws an `InputError` with the field at fault. The loader adds the line and column. */
  build(data: Data, header: ProblemHeader, assets?: Assets): Problem;
}
