import { InputError } from '../input/error.ts';
import { LIMITS } from '../input/limits.ts';
import { toRows } from '../math/arrays.ts';
import { Random } from '../math/random.ts';
import type { Planner, PlannerDefinition, Stop } from '../planners/base/planner.ts';
import type { Sink } from '../planners/base/sink.ts';
import { choosePlanner } from '../planners/registry.ts';
import type { Fault, Problem, Settings, Trajectory } from '../problem/problem.ts';
import { RESULT_VERSION, type Result, type Stats, type Status } from './result.ts';
import { normaliseSettings, resolveSettings } from './settings.ts';
import { withTiming, type Solution } from './solution.ts';

export interface RunOptions {
  /** Defaults to the file's planner, or else the best for the problem. */
  readonly planner?: string;
  readonly seed?: number;
  /** Seconds of planning. */
  readonly timeLimit?: number;
  readonly iterations?: number;
  /** Megabytes of nodes, charts and edges. */
  readonly memoryLimit?: number;
  /** Overrides the file's `planner` fields. */
  readonly settings?: Settings;
}

export const DEFAULT_LIMITS = { timeLimit: 30, memoryLimit: 1024 } as const;

/** WebAssembly addresses are signed 32-bit numbers, and a memory grows by half at a time. */
const MOST_MEGABYTES = 1280;
/** For a path that can be timed. */
const MOST_SEARCHES = 8;
/** Iterations times variables. */
const WORK_PER_MEMORY_CHECK = 64;

const MESSAGES = {
  timeout: 'No path was found within the time limit.',
  'iteration-limit': 'No path was found within the iteration limit.',
  'memory-limit': 'The search reached its memory limit before it found a path.',
  cancelled: 'The run was cancelled before it found a path.',
} as const;

const TOO_LONG = {
  status: 'memory-limit',
  message: `The path would have over ${LIMITS.pathNumbers} numbers, more than a result can hold. Set a larger delta.`,
} as const;

type Ending = Stop | typeof TOO_LONG | keyof typeof MESSAGES;

function checkOptions({ seed = 0, iterations = 1, timeLimit = 1, memoryLimit = 1 }: RunOptions): void {
  const require = (holds: boolean, field: string, wanted: string, value: number): void => {
    if (!holds) throw new InputError([field], `must be ${wanted}, got ${value}`);
  };
  require(Number.isSafeInteger(seed), 'seed', 'a whole number', seed);
  require(iterations >= 1 && Math.floor(iterations) === iterations, 'iterations', '1, 2, 3, …', iterations);
  require(timeLimit > 0, 'timeLimit', 'above 0', timeLimit);
  require(memoryLimit > 0 &&
    memoryLimit <= MOST_MEGABYTES, 'memoryLimit', `above 0 and at most ${MOST_MEGABYTES}`, memoryLimit);
}

/** One planner on one problem with one seed, advanced in slices. It owns the limits and the verdict. */
export class Run {
  readonly problem: Problem;
  readonly definition: PlannerDefinition;
  readonly settings: Settings;
  readonly seed: number;
  /** Null while the search goes on. */
  status: Status | null = null;
  /** The best verified path so far. */
  best: Solution | null = null;

  private readonly given: Settings;
  private readonly sink: Sink | null;
  private readonly random: Random;
  private planner: Planner;
  private readonly setupMs: number;
  private readonly limitMs: number;
  private readonly iterationLimit: number | undefined;
  private readonly byteLimit: number;
  private first: Solution | null = null;
  private ending: Ending | null = null;
  private message: string | undefined;
  /** Why the last path could not be timed. */
  private untimed: string | undefined;
  private searches = 1;
  private iterations = 0;
  private spentMs = 0;
  private deadline: number;
  private readonly expired = (): boolean => performance.now() >= this.deadline;

  constructor(problem: Problem, options: RunOptions = {}, sink: Sink | null = null) {
    checkOptions(options);
    const given = normaliseSettings({ ...problem.settings, ...options.settings });
    problem = problem.withSettings?.(given) ?? problem;
    this.definition = choosePlanner(problem, options.planner ?? given.name?.toString());
    this.given = { ...given, name: this.definition.name };
    this.settings = resolveSettings(problem, this.definition, given);
    this.problem = problem;
    this.sink = sink;
    this.seed = options.seed ?? 1;
    this.limitMs = 1000 * (options.timeLimit ?? DEFAULT_LIMITS.timeLimit);
    this.iterationLimit = options.iterations;
    this.byteLimit = 2 ** 20 * (options.memoryLimit ?? DEFAULT_LIMITS.memoryLimit);

    const compiling = performance.now();
    this.definition.compile?.(problem);
    const began = performance.now();
    this.setupMs = (problem.setupMs ?? 0) + began - compiling;
    this.deadline = began + this.limitMs;
    this.random = new Random(this.seed);
    this.planner = this.launch(sink);
    this.spentMs = performance.now() - began;
  }

  /** Plans until the run ends, `sliceMs` have passed or `steps` iterations are done. */
  advance(sliceMs = Infinity, steps = Infinity): void {
    const began = performance.now();
    const pause = began + sliceMs;
    const lastIteration = this.iterations + steps;
    this.deadline = began + this.limitMs - this.spentMs;
    for (let now = began; !this.status && now < pause && this.iterations < lastIteration;) {
      // An offer within the iteration may set the ending too.
      this.ending ??= this.iterate() ?? this.ending;
      const isOver = this.ending !== null && !this.planner.windDown?.();
      now = performance.now();
      const goesOn = this.definition.anytimeIterations ?? this.planner.isImproving?.();
      if (this.best && !goesOn) this.close('solved');
      else if (isOver || now >= this.deadline) this.end(this.ending ?? 'timeout');
    }
    this.spentMs += performance.now() - began;
  }

  /** Ends the run, keeping the best path so far. */
  cancel(): void {
    if (this.status) return;
    const began = performance.now();
    this.deadline = -Infinity;
    this.end('cancelled');
    this.spentMs += performance.now() - began;
  }

  stats(): Stats {
    return {
      planMs: this.spentMs,
      setupMs: this.setupMs,
      iterations: this.iterations,
      nodes: 0,
      charts: 0,
      holes: 0,
      ...this.planner.counts(),
      bytes: this.planner.bytes(),
    };
  }

  /** The outcome, as if the run were cancelled now if it has not ended. */
  result(): Result {
    const { problem } = this;
    const outcome = this.outcome();
    const [best, message] = typeof outcome === 'string' ? [null, outcome] : [outcome, this.message];
    return {
      version: RESULT_VERSION,
      status: best ? 'solved' : (this.status ?? 'cancelled'),
      ...(best ? {} : { message: message ?? MESSAGES.cancelled }),
      variables: problem.variables.map(({ name }) => name),
      ...(best && this.describe(best)),
      planner: this.definition.name,
      settings: this.settings,
      seed: this.seed,
      problem: { ...problem.file, planner: this.given },
      notes: [...problem.notes],
      stats: this.stats(),
    };
  }

  private launch(sink: Sink | null): Planner {
    return this.definition.create(this.problem, this.settings, {
      random: this.random,
      sink,
      offer: (trajectory, cost) => this.offer(trajectory, cost),
      expired: this.expired,
    });
  }

  /** Gives why the search ends with this iteration, if it does. */
  private iterate(): Ending | null {
    const stop = this.planner.step();
    this.iterations++;
    if (stop) return stop;
    if (this.hasDoneItsIterations()) return 'iteration-limit';
    const period = Math.ceil(WORK_PER_MEMORY_CHECK / this.problem.variables.length);
    const isFull = this.iterations % period === 0 && this.planner.bytes() > this.byteLimit;
    return isFull ? 'memory-limit' : null;
  }

  /** Unless it is given a limit, an anytime planner searches on for its first path. */
  private hasDoneItsIterations(): boolean {
    const usual = this.best ? this.definition.anytimeIterations : undefined;
    return this.iterations >= (this.iterationLimit ?? usual ?? Infinity);
  }

  private describe({ trajectory, cost, timed }: Solution): Partial<Result> {
    const { points, times, actions } = trajectory;
    const path = toRows(points, this.problem.variables.length);
    return {
      path,
      length: this.problem.length(trajectory),
      ...(this.definition.anytimeIterations ? { cost } : {}),
      ...(times && { times: Array.from(times) }),
      ...(actions && { actions: toRows(actions, actions.length / (path.length - 1)) }),
      ...(timed && { trajectory: timed }),
    };
  }

  private offer(trajectory: Trajectory, cost?: number): Fault | null {
    if (trajectory.points.length > LIMITS.pathNumbers) {
      this.ending = TOO_LONG;
      return { waypoint: 0, reason: TOO_LONG.message };
    }
    // An anytime planner hands in its last path after the time is up.
    const giveUp = this.definition.anytimeIterations ? undefined : this.expired;
    const fault = this.problem.verify(trajectory, this.settings, giveUp);
    if (fault) return fault;
    this.best = { trajectory, cost: cost ?? this.problem.length(trajectory) };
    this.first ??= this.best;
    this.sink?.path(trajectory, this.best.cost);
    return null;
  }

  private end(why: Ending): void {
    this.planner.finish?.();
    const { status, message } = typeof why === 'string' ? { status: why, message: MESSAGES[why] } : why;
    const { advice } = this.problem;
    this.message = advice && status !== 'cancelled' ? `${message} ${advice}` : message;
    this.close(this.best ? 'solved' : status);
  }

  private close(status: Status): void {
    this.planner.release?.();
    const outcome = this.outcome();
    if (typeof outcome !== 'string') this.best = outcome;
    else {
      [this.untimed, this.best, this.first, this.ending] = [outcome, null, null, null];
      // Another path may avoid the singular point or the crack that this one could not be timed through.
      const mayRetry = !this.expired() && this.iterations < (this.iterationLimit ?? Infinity);
      if (mayRetry && this.searches++ < MOST_SEARCHES) return void (this.planner = this.launch(null));
    }
    const isUntimed = !this.best && this.untimed !== undefined;
    this.status = isUntimed ? 'exhausted' : status;
    if (isUntimed) this.message = this.untimed;
  }

  private outcome(): Solution | string | null {
    return this.best && withTiming(this.problem, this.settings, this.best, this.first ?? this.best);
  }
}
