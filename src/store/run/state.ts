import { create } from 'zustand';
import type { Settings } from '../../engine/problem/problem.ts';
import type { Result, Stats } from '../../engine/run/result.ts';
import type { Motion } from '../../engine/view/stage.ts';
import type { FoundPath, InputFault, ProblemInfo, Progress } from '../../worker/protocol.ts';
import { Timeline, type Counts } from './timeline.ts';

/** The seconds over which a run is revealed, however long it took. */
export const PACES = { slow: 15, normal: 4, fast: 1, instant: 0 } as const;
export type Pace = keyof typeof PACES;

/** What the user sees: `ended` only once the whole run is shown. `result` then says how it ended. */
export type Phase = 'loading' | 'running' | 'paused' | 'ended' | 'crashed';

export interface RunState {
  /** The last good problem, and its text. */
  readonly problem: ProblemInfo | null;
  readonly text: string | null;
  /** Why the latest request was refused. The rest of this state is then that of the last good one. */
  readonly error: InputFault | null;
  /** Why the worker stopped working. */
  readonly crash: string | null;
  /** Whether the latest request has yet to be opened or refused. */
  readonly pending: boolean;
  readonly planner: string;
  /** The value of every parameter of the planner. */
  readonly settings: Settings;
  readonly seed: number;
  readonly replayed: boolean;

  readonly phase: Phase;
  readonly pace: Pace;
  /** The ticks shown, out of those received. */
  readonly position: number;
  readonly length: number;
  /** What is shown at this position. */
  readonly counts: Counts;
  readonly path: FoundPath | null;
  /** The planner's own figures, which run ahead of what is shown. `planMs` is the true solve time. */
  readonly stats: Stats | null;
  readonly limits: Progress['limits'];
  /** Every improvement so far. */
  readonly costs: readonly { readonly ms: number; readonly cost: number; readonly tick: number }[];
  /** Whether the search grew past what is drawn. */
  readonly truncated: boolean;
  /** Set as soon as the planner ends, which may be before the reveal does. */
  readonly result: Result | null;

  readonly motion: Motion | null;
  /** How far along its path the marker or robot is, from 0 to 1. `motion.shares` gives it for each row. */
  readonly playback: number;
  readonly moving: boolean;
  readonly timeline: Timeline;
}

export function emptyRun(): Pick<
  RunState,
  | 'position'
  | 'length'
  | 'counts'
  | 'path'
  | 'stats'
  | 'limits'
  | 'costs'
  | 'truncated'
  | 'result'
  | 'motion'
  | 'playback'
> {
  const counts = { nodes: 0, charts: 0, holes: 0 };
  const found = { path: null, stats: null, limits: {}, costs: [], result: null, motion: null };
  return { position: 0, length: 0, counts, truncated: false, playback: 0, ...found };
}

export const useRun = create<RunState>(() => ({
  problem: null,
  text: null,
  error: null,
  crash: null,
  pending: false,
  planner: '',
  settings: {},
  seed: 1,
  replayed: false,
  phase: 'loading',
  pace: 'normal',
  moving: true,
  timeline: new Timeline(),
  ...emptyRun(),
}));
