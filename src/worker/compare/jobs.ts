import type { RunRecord } from '../../engine/export/summary.ts';
import type { Settings } from '../../engine/problem/problem.ts';
import type { RunOptions } from '../../engine/run/run.ts';
import type { ViewChoice } from '../../engine/view/stage.ts';
import type { Parcel } from '../files/batches.ts';
import type { Move } from '../lessons/move.ts';
import type { Passage } from '../lessons/narrate.ts';
import type { Edit, Loose, Preview } from '../protocol.ts';

/** Work on a problem's text that is done apart from the run being watched, and what comes of it. */
export interface Jobs {
  measure: { takes: { options: RunOptions }; gives: { record: RunRecord; settings: Settings } };
  /** The problem as a C++ program for OMPL. */
  ompl: { takes: unknown; gives: string };
  /** The problem and the files that it names. */
  zip: { takes: unknown; gives: Uint8Array<ArrayBuffer> };
  /** The edits that move a refused start or goal onto the manifold. */
  fit: { takes: unknown; gives: Edit[] };
  /** The edits by which some fields follow a change of the equations. Null if the ends have nowhere to go. */
  follow: { takes: { loose: readonly Loose[] }; gives: Edit[] | null };
  narrate: { takes: Passage; gives: Move[] };
  preview: { takes: { view: ViewChoice }; gives: Preview | null };
}

export type JobKind = keyof Jobs;
export type Job = {
  [K in JobKind]: { readonly kind: K; readonly text: string; readonly files?: Parcel } & Jobs[K]['takes'];
}[JobKind];
export type Outcome<K extends JobKind> = Jobs[K]['gives'];
export type Reply = { readonly outcome: Outcome<JobKind> } | { readonly failure: string };
