import { GeometricProblem } from '../../engine/geometric/problem.ts';
import { isObject } from '../../engine/input/json.ts';
import type { DestinationEntry } from '../../engine/problem/place.ts';
import type { Problem, ProblemFile } from '../../engine/problem/problem.ts';
import { readProblemFile } from '../../engine/run/load.ts';
import { replaceWorld } from '../../engine/run/with-world.ts';
import type { Document } from '../open.ts';

const STOPS = ['start', 'goal', 'goals', 'via'];

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** The start as a list, unless it also changes a joint that does not move. */
function startOf(
  { variables, held = {}, start: old }: Problem,
  next: ProblemFile,
  last: ProblemFile,
): ArrayLike<number> | null {
  const { start } = next;
  if (same(start, last.start)) return old;
  if (!isObject(start)) return Array.isArray(start) ? start : null;
  const names = variables.map(({ name }) => name);
  const holds = Object.entries(start).every(([name, value]) => names.includes(name) || value === held[name]);
  return holds ? names.map((name) => Number(start[name])) : null;
}

/** The compiled mechanism with other stops or obstacles, if they are all that changed. It may refuse them. */
export function withChanges(text: string, { text: before, viewed: { problem } }: Document): Problem | null {
  if (!(problem instanceof GeometricProblem) || problem.file.kind !== 'mechanism') return null;
  const [next, last] = [readProblemFile(text), readProblemFile(before)];
  const changed = Object.keys({ ...next, ...last }).filter((key) => !same(next[key], last[key]));
  const start = startOf(problem, next, last);
  if (changed.join() === 'world') return replaceWorld(problem, next.world ?? []);
  if (!start || !changed.every((key) => STOPS.includes(key))) return null;
  const { goals, via } = next as DestinationEntry;
  const goal = goals ? undefined : changed.includes('goal') ? next.goal : Array.from(problem.goal);
  const moved = problem.withPlaces(start, {
    ...(goal ? { goal } : { goals }),
    ...(via && { via }),
  } as DestinationEntry);
  // Further edits keep the form that the text has.
  return Object.assign(moved, { file: next });
}
