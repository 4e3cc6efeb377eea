import type { FieldPath, TextPosition } from '../engine/input/error.ts';
import type { Motor } from '../engine/kinds/mechanism/dynamics/model.ts';
import type { ChartLimit } from '../engine/manifold/chart-limit.ts';
import type { Vector3 } from '../engine/math/vector3.ts';
import type {
  ChoiceParameter,
  NumberParameter,
  SwitchParameter,
} from '../engine/planners/base/parameters.ts';
import type { Family, ProblemFile, Settings, Variable } from '../engine/problem/problem.ts';
import type { Result, Stats } from '../engine/run/result.ts';
import type { Pull } from '../engine/view/drag.ts';
import type { Motion, Stage, Surface, ViewChoice } from '../engine/view/stage.ts';
import type { Batch } from './batch.ts';
import type { Parcel } from './files/batches.ts';
import type { FileNews, Loading } from './files/news.ts';
import type { Edit, Rig, RobotQuestions } from './robot/protocol.ts';

/** Everything that decides a run. */
export interface RunRequest {
  readonly text: string;
  /** Defaults to the file's planner, or else the best for the problem. */
  readonly planner?: string;
  /** Overrides the file's `planner` fields. */
  readonly settings?: Settings;
  readonly seed?: number;
  /** Seconds of planning. */
  readonly timeLimit?: number;
  readonly iterations?: number;
  /** A result for the problem in `text`: its path is verified and shown, and nothing is planned. */
  readonly replay?: Result;
  readonly files?: Parcel;
}

/** An `InputError` as plain data. */
export interface InputFault {
  readonly message: string;
  readonly field: FieldPath;
  readonly reason: string;
  readonly position?: TextPosition;
}

export interface NumberInfo extends Omit<NumberParameter, 'fallback' | 'range'> {
  readonly range: readonly [number, number];
  readonly fallback: number;
}

/** `fallback` is the value when neither the file nor the request gives one. */
export type ParameterInfo = NumberInfo | ChoiceParameter | SwitchParameter;

export interface PlannerInfo {
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  /** Set for planners that go on improving their path. */
  readonly anytimeIterations?: number;
  readonly parameters: readonly ParameterInfo[];
}

export interface ProblemInfo {
  readonly name: string;
  readonly description: string;
  readonly family: Family;
  readonly variables: readonly Variable[];
  readonly dimension: number;
  readonly delta: number;
  readonly notes: readonly string[];
  readonly file: ProblemFile;
  readonly planners: readonly PlannerInfo[];
  /** Whether solid bodies are tested for collision. */
  readonly hasBodies: boolean;
  /** Dynamics: in the order of a result's `actions`. */
  readonly motors?: readonly Motor[];
}

/** A verified path, better than those before it. */
export interface FoundPath {
  readonly tick: number;
  /** Planning time when it was found. */
  readonly ms: number;
  readonly cost: number;
  readonly length: number;
  /** Pairs of points in the scene. */
  readonly segments: Float32Array;
}

export interface ChartInfo {
  readonly index: number;
  readonly group: number;
  readonly centre: readonly number[];
  /** The centre in the scene. */
  readonly point: Vector3;
  readonly radius: number;
  /** What first ended a walk in it. */
  readonly limit?: ChartLimit;
  /** `distance` is from the centre, in the chart's coordinates. */
  readonly borders: readonly { readonly neighbour: number; readonly distance: number }[];
}

export type End = Pull['end'];

/** A field that the page may change to suit the equations, for as long as the user has not set it. */
export type Loose = 'start' | 'goal' | 'variables';

/** The picture of a problem that cannot be planned. */
export interface Preview {
  readonly stage: Stage;
  readonly surface: Surface;
}

export type { Edit };

export interface BesideNews extends Pick<Progress, 'batch' | 'paths'> {
  /** Set when the batches start again from tick 0. The surface is absent when it is the same as before. */
  readonly stage?: Stage;
  readonly surface?: Surface;
  readonly motion: Motion | null;
  readonly hasMore: boolean;
}

export interface SceneRay {
  readonly origin: Vector3;
  readonly direction: Vector3;
}

/** A state of the manifold: its point in the slice, and the poses of the robot's frames. */
export interface Probe {
  readonly point: Vector3;
  readonly poses: Float32Array;
}

/** What the page can ask about the current run, and the answers. */
export interface Questions extends RobotQuestions {
  chart: { asks: { index: number; tick: number }; answer: ChartInfo | null };
  /** More of the run in the state space. `isFresh` asks for all of it again. */
  beside: { asks: { isFresh: boolean }; answer: BesideNews | null };
  probe: { asks: SceneRay; answer: Probe | null };
  /** The atlas as the text of a PLY file. */
  atlas: { asks: { tick: number }; answer: string };
  /** Dynamics: the solved motion from a disturbed start, without and with feedback, and how far each ends from the goal. */
  replays: { asks: unknown; answer: Record<'open' | 'closed', { motion: Motion; error: number }> | null };
  /** Dynamics: the solved motion's feedback gains, as the text of a file. */
  gains: { asks: unknown; answer: string | null };
  /** The state nearest to a ray of the scene that an end can slide to. Null if it is stuck. */
  drag: {
    asks: Pull;
    answer: number[] | null;
  };
}
export type Topic = keyof Questions;
export type Question = { [T in Topic]: { readonly topic: T } & Questions[T]['asks'] }[Topic];

export interface Order {
  readonly type: 'run';
  readonly run: number;
  readonly request: RunRequest;
  readonly view: ViewChoice;
  /** Whether another request will soon follow, so that this one may cut corners in loading. */
  readonly dragging: boolean;
}

export type ToWorker =
  | Order
  | { readonly type: 'view'; readonly view: ViewChoice }
  | { readonly type: 'pause' | 'resume' | 'step' | 'stop' }
  | { readonly type: 'ask'; readonly id: number; readonly question: Question };

export interface Opened {
  readonly type: 'opened';
  /** Tags the messages of this run, so that those of a stale one can be dropped. */
  readonly run: number;
  readonly text: string;
  /** Absent when the text has not changed. */
  readonly problem?: ProblemInfo;
  readonly planner: string;
  readonly settings: Settings;
  readonly seed: number;
  readonly replayed: boolean;
}

/** Begins a picture of the run. The batches after it start again from tick 0. */
export interface Staged {
  readonly type: 'stage';
  readonly run: number;
  readonly stage: Stage;
  readonly rig: Rig | null;
  /** Absent when it is the same as before. */
  readonly surface?: Surface;
}

export interface Progress {
  readonly type: 'progress';
  readonly run: number;
  readonly batch: Batch;
  readonly paths: readonly FoundPath[];
  /** How many charts have opened so far because another met each limit. */
  readonly limits: Readonly<Partial<Record<ChartLimit, number>>>;
  readonly stats: Stats;
  /** Whether the search has grown past what is drawn. */
  readonly truncated: boolean;
}

export interface Finished {
  readonly type: 'finished';
  readonly run: number;
  readonly result: Result;
  readonly motion: Motion | null;
  /** With the states at which the path meets the places. */
  readonly rig?: Rig | null;
}

export type FromWorker =
  | Opened
  | Staged
  | Progress
  | Finished
  | { readonly type: 'loading'; readonly loading: Loading }
  | { readonly type: 'files'; readonly files: FileNews }
  /** The whole problem, for a text that named only a robot. Nothing is planned until it is asked for. */
  | { readonly type: 'completed'; readonly run: number; readonly text: string }
  | { readonly type: 'refused'; readonly run: number; readonly fault: InputFault }
  | { readonly type: 'answer'; readonly id: number; readonly answer: Questions[Topic]['answer'] }
  | { readonly type: 'crashed'; readonly message: string };
