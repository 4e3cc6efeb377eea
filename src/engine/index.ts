// The package's public interface. Whatever is exported here must keep working in later releases.
import * as z from 'zod';
import { pathFromJson, readPath } from './export/read-path.ts';
import { FileStore } from './files/file-store.ts';
import type { FileSource } from './files/source.ts';
import { InputError } from './input/error.ts';
import { suggestion } from './input/suggest.ts';
import { validate } from './input/validate.ts';
import { lowerState } from './problem/lower.ts';
import type { Problem as CompiledProblem, Settings } from './problem/problem.ts';
import { loadProblem, loadProblemWithFiles } from './run/load.ts';
import type { ProblemSource } from './run/problem-source.ts';
import type { Result, Stats } from './run/result.ts';
import { Run, type RunOptions } from './run/run.ts';
import { inTurn } from './run/run-queue.ts';
import { withOtherPlaces } from './run/with-places.ts';
import { replaceWorld } from './run/with-world.ts';
import { judge, type Verdict } from './verdict/verdict.ts';

export { InputError };
export type { FileSource, Result, Settings, Verdict };

/** A problem that is checked and compiled. Load it once and plan on it many times. */
export type Problem = Pick<
  CompiledProblem,
  'name' | 'variables' | 'start' | 'goal' | 'delta' | 'dimension' | 'notes'
>;

export interface Progress extends Stats {
  /** The cost of the best path so far, or `Infinity`. */
  readonly cost: number;
}

export interface PlanOptions extends RunOptions {
  /** Ends the run. The result is then `cancelled`, or `solved` if a path was found by then. */
  readonly signal?: AbortSignal;
  /** Called between slices of work, and once at the end. */
  readonly onProgress?: (progress: Progress) => void;
}

export type VerifyOptions = Settings & {
  /** Makes a path invalid if it would have a caveat. */
  readonly strict?: boolean;
};

/** A result, a list of waypoints, or the text or bytes of a file: JSON, CSV or OMPL's matrix. */
export type PathSource =
  Pick<Result, 'path' | 'times' | 'actions'> | readonly ArrayLike<number>[] | string | Uint8Array;

/** These fields as a problem file holds them: one of `goal` and `goals`, and `via` if there are via points. */
export interface Places {
  readonly goal?: ArrayLike<number> | Readonly<Record<string, number>>;
  readonly goals?: readonly object[];
  readonly via?: readonly object[];
}

const SLICE_MS = 10;

// prettier-ignore
const OPTIONS: readonly (keyof PlanOptions)[] = [
  'planner', 'seed', 'timeLimit', 'iterations', 'memoryLimit', 'settings', 'signal', 'onProgress',
];

function compiled(problem: Problem): CompiledProblem {
  if (typeof (problem as Partial<CompiledProblem> | undefined)?.verify === 'function')
    return problem as CompiledProblem;
  throw new InputError(['problem'], 'must be what load() returned, not the file itself.');
}

function stateOf({ variables }: Problem, given: ArrayLike<number>, field: string): number[] {
  const names = variables.map(({ name }) => name);
  return lowerState(validate(z.array(z.number()), Array.from(given ?? []), [field]), names, [field]);
}

/** Lets timers and events run. Unlike a timeout, a message is not delayed in a hidden tab. */
function pause(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Reads a problem file from its text, its bytes or the parsed object. Bad input throws an `InputError`. */
export function load(source: ProblemSource): Problem {
  return loadProblem(source);
}

/**
 * As `load`, for a problem that names a robot or meshes, or for the bytes of a zip that holds them all.
 * `files` is asked for paths relative to the problem file. Giving nothing, or throwing, means that there is none.
 */
export async function loadWithFiles(
  source: ProblemSource,
  files: FileSource['readFile'] | FileSource = () => undefined,
): Promise<Problem> {
  const given = typeof files === 'function' ? { readFile: files } : files;
  if (typeof given?.readFile !== 'function')
    throw new InputError(['files'], 'must be a function that reads a file.');
  const orNothing = async <T>(work: () => T): Promise<Awaited<T> | undefined> => {
    try {
      return await work();
    } catch {
      return undefined;
    }
  };
  const store = new FileStore({
    readFile: (path) => orNothing(() => given.readFile(path)),
    listFolder: given.listFolder && ((path) => orNothing(() => given.listFolder?.(path))),
  });
  return loadProblemWithFiles(source, { store });
}

/** The same compiled problem with other ends, checked and snapped as a file's are. */
export function withEnds(problem: Problem, start: ArrayLike<number>, goal: ArrayLike<number>): Problem {
  const checked = compiled(problem);
  return checked.withEnds(stateOf(checked, start, 'start'), stateOf(checked, goal, 'goal'));
}

/** The same compiled problem from another start to other places. A pose with only another target compiles nothing. */
export function withPlaces(problem: Problem, start: ArrayLike<number>, places: Places): Problem {
  const checked = compiled(problem);
  return withOtherPlaces(checked, stateOf(checked, start, 'start'), places);
}

/** The same compiled mechanism among other shapes, given as a file's `world` is. The ends are checked against them. */
export function withWorld(problem: Problem, world: readonly object[]): Problem {
  return replaceWorld(compiled(problem), world);
}

/**
 * Plans in slices, so that the event loop stays alive. Finding no path is a result, not an error.
 * Beyond a dozen at once, runs wait their turn, and their time limits with them.
 */
export async function plan(problem: Problem, options: PlanOptions = {}): Promise<Result> {
  if (typeof options !== 'object' || !options) throw new InputError(['options'], 'must be an object');
  const { signal, onProgress } = options;
  if (onProgress && typeof onProgress !== 'function')
    throw new InputError(['onProgress'], 'must be a function');
  const stray = Object.keys(options).find((key) => !OPTIONS.includes(key as keyof PlanOptions));
  if (stray) throw new InputError([stray], `there is no such option. ${suggestion(stray, OPTIONS)}`);
  const checked = compiled(problem);
  return inTurn(signal, async () => {
    const run = new Run(checked, options);
    for (;;) {
      if (signal?.aborted) run.cancel();
      else run.advance(SLICE_MS);
      onProgress?.({ ...run.stats(), cost: run.best?.cost ?? Infinity });
      if (run.status) return run.result();
      await pause();
    }
  });
}

/** Checks a path, whoever made it. Settings among the options override those of the result and of the problem's file. */
export function verify(problem: Problem, source: PathSource, options: VerifyOptions = {}): Verdict {
  const checked = compiled(problem);
  const { strict = false, ...settings } = options;
  if (typeof strict !== 'boolean') throw new InputError(['strict'], 'must be true or false');
  const names = checked.variables.map(({ name }) => name);
  const isFile = typeof source === 'string' || source instanceof Uint8Array;
  const file = isFile ? readPath(source, names, checked.start) : pathFromJson(source, names);
  return judge(checked, file, settings, strict);
}
