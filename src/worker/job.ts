import type { PathFile } from '../engine/export/path-file.ts';
import { InputError } from '../engine/input/error.ts';
import type { Problem, Trajectory } from '../engine/problem/problem.ts';
import type { Result, Stats } from '../engine/run/result.ts';
import { Run } from '../engine/run/run.ts';
import type { Verdict } from '../engine/verdict/verdict.ts';
import type { RunRequest } from './protocol.ts';
import { Recording } from './recording.ts';

/** On a surface the charts are the lesson, so the page prefers them to the fastest planner. */
function plannerToWatch({ family, dimension, variables, settings }: Problem): string | undefined {
  const isSurface = family === 'geometric' && dimension === 2 && variables.length > dimension;
  return isSurface && settings.name === undefined ? 'atlas-rrt' : undefined;
}

/** Needed for a replay alone, and loaded only then. */
export type Verifier = (problem: Problem, imported: Result) => { verdict: Verdict; file: PathFile };

/** A result's own trajectory, if it is whole and has its columns in the problem's order. */
function timedIn({ trajectory, variables }: Result, names: readonly string[]): Result['trajectory'] {
  const isWhole =
    trajectory?.velocities &&
    trajectory.accelerations &&
    trajectory.limits?.velocity &&
    trajectory.limits.acceleration;
  return isWhole && String(variables) === String(names) ? trajectory : undefined;
}

/** A run and its recording, or an imported path in place of a run. */
export class Job {
  readonly recording = new Recording();
  readonly run: Run;
  private readonly replayed: { readonly result: Result; readonly trajectory: Trajectory } | null;

  /** Throws an `InputError` for bad settings, and for a path that fails the verifier. */
  constructor(problem: Problem, request: RunRequest, verify?: Verifier) {
    const { replay, planner, settings, seed, timeLimit, iterations } = request;
    this.run = new Run(
      problem,
      { planner: planner ?? plannerToWatch(problem), settings, seed, timeLimit, iterations },
      replay ? null : this.recording,
    );
    this.replayed = replay && verify ? this.adopt(replay, verify) : null;
    this.recording.endStep(this.planMs);
  }

  get ended(): boolean {
    return Boolean(this.replayed ?? this.run.status);
  }

  /** Plans for about `sliceMs`, or with `untilNews` only until a step reports something. */
  advance(sliceMs: number, untilNews: boolean): void {
    const { run, recording } = this;
    const [until, before] = [performance.now() + sliceMs, recording.length];
    while (!this.ended && performance.now() < until && !(untilNews && recording.length > before)) {
      if (recording.truncated) run.advance(sliceMs);
      else run.advance(Infinity, 1);
      recording.endStep(this.planMs);
    }
  }

  stop(): void {
    if (!this.ended) this.run.cancel();
    this.recording.endStep(this.planMs);
  }

  stats(): Stats {
    return this.replayed?.result.stats ?? this.run.stats();
  }

  result(): Result {
    return this.replayed?.result ?? this.run.result();
  }

  trajectory(): Trajectory | undefined {
    return (this.replayed ?? this.run.best)?.trajectory;
  }

  private readonly planMs = (): number => this.run.stats().planMs;

  /** Only the path is taken on trust once verified. The other fields are made anew, as a file may lack them. */
  private adopt(imported: Result, verify: Verifier): NonNullable<Job['replayed']> {
    const { problem } = this.run;
    const { verdict, file } = verify(problem, imported);
    if (!verdict.valid)
      throw new InputError(['path', verdict.waypoint], `${verdict.reason}, so this is no solution.`);
    const blank = this.run.result();
    this.run.cancel();
    const { path, times, actions, settings = blank.settings } = file;
    const counts = Object.entries(imported.stats ?? {}).filter(([, count]) => Number.isFinite(count));
    const stats = { ...blank.stats, ...Object.fromEntries(counts) };
    const { length } = verdict;
    const trajectory = { points: Float64Array.from(path.flat()), times: times && Float64Array.from(times) };
    this.recording.path(trajectory, length);
    const result: Result = {
      ...blank,
      status: 'solved',
      message: undefined,
      path,
      length,
      times,
      actions,
      trajectory: verdict.duration === undefined ? undefined : timedIn(imported, blank.variables),
      settings,
      stats,
    };
    return { result, trajectory };
  }
}
