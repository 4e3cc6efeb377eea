import type { Random } from '../../math/random.ts';
import type { Family, Fault, Problem, Settings, Trajectory } from '../../problem/problem.ts';
import type { Parameter } from './parameters.ts';
import type { Sink } from './sink.ts';

/** Counts for the result's `stats`. `nodes` is always among them. */
export type Counts = Record<string, number>;

/** A planner's reason for ending the search by itself. */
export interface Stop {
  readonly status: 'disconnected' | 'exhausted';
  readonly message: string;
}

/** States of a goal region beside `problem.goal`. Each is free and on the manifold, and a path may end at any. */
export interface GoalSampler {
  /** Another state, if one is due for a search of so many nodes. Call it once an iteration, or until it gives null. */
  next(nodes: number): Float64Array | null;
  /** A state that is nearer to `point` than the goal state `member` is, and belongs to the same place. */
  nearest(point: Float64Array, member: Float64Array): Float64Array | null;
}

export interface PlannerContext {
  readonly random: Random;
  /** Null when nobody watches. The search must not depend on it. */
  readonly sink: Sink | null;
  /** Absent where the goal is one state. */
  readonly goals?: GoalSampler;
  /**
   * The only way to a solved run: hands a trajectory to the verifier. A valid one is kept as the best so
   * far and gives null. Otherwise the planner should cut the faulty edge and go on.
   */
  offer(trajectory: Trajectory, cost?: number): Fault | null;
  /** Whether the run is out of time or cancelled, for the rare step that cannot be short. */
  expired(): boolean;
}

export interface Planner {
  /** One iteration: a few milliseconds of work at most. */
  step(): Stop | null;
  /** For a planner that is not anytime: true while it improves the path it has offered, which keeps the run going. */
  isImproving?(): boolean;
  /** Called after the last iteration, while time is left, until it gives false: a slice of closing work. */
  windDown?(): boolean;
  /** Called once when a limit or a cancel ends the run: the last chance to offer a path. */
  finish?(): void;
  /** Called once when the run has ended, to hand back borrowed buffers. */
  release?(): void;
  counts(): Counts;
  /** The size of the planner's growing buffers, which the run caps. */
  bytes(): number;
}

export interface PlannerDefinition<P extends Problem = Problem> {
  readonly name: string;
  readonly title: string;
  /** One sentence for menus and `--help`. */
  readonly summary: string;
  readonly family: P['family'] & Family;
  /** Set for planners that go on improving their path: how many iterations they run unless told. */
  readonly anytimeIterations?: number;
  readonly parameters: readonly Parameter<P>[];
  /** Generates code that all runs on this problem share. Its time counts as set-up. */
  compile?(problem: P): void;
  /** `settings` holds a checked value for every parameter. */
  create(problem: P, settings: Settings, context: PlannerContext): Planner;
}
