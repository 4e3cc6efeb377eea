import { isObject, locate, parseJson } from '../engine/problem/json.ts';
import { loadProblem } from '../engine/problem/load.ts';
import type { Problem } from '../engine/problem/problem.ts';
import { subjectOf, type Subject } from '../engine/view/subject.ts';

/** A problem's text, compiled. */
export interface Document {
  readonly text: string;
  readonly subject: Subject;
}

/** The compiled problem with new ends, if they are all that changed, as they are while one is dragged. */
function withMovedEnds(text: string, { text: before, subject: { problem } }: Document): Problem | null {
  try {
    const [next, last] = [parseJson(text), parseJson(before)];
    if (!isObject(next) || !isObject(last)) return null;
    const [rest, lastRest] = [next, last].map((file) => JSON.stringify({ ...file, start: 0, goal: 0 }));
    const isState = (end: unknown): end is number[] =>
      Array.isArray(end) && end.length === problem.variables.length && end.every(Number.isFinite);
    return rest === lastRest && isState(next.start) && isState(next.goal)
      ? problem.withEnds(next.start, next.goal)
      : null;
  } catch {
    // The loader says what is wrong, and where.
    return null;
  }
}

export function openDocument(text: string, current: Document | undefined): Document {
  if (text === current?.text) return current;
  const problem = (current && withMovedEnds(text, current)) ?? loadProblem(text);
  try {
    return { text, subject: subjectOf(problem) };
  } catch (error) {
    throw locate(error, text);
  }
}
