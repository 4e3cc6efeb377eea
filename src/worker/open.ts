import { isObject, locate, parseJson } from '../engine/input/json.ts';
import { EQUATIONS } from '../engine/kinds/equations/kind.ts';
import type { Problem } from '../engine/problem/problem.ts';
import { loadAmong } from '../engine/run/read-source.ts';
import { viewedProblemOf, type ViewedProblem } from '../engine/view/viewed-problem.ts';
import type { RunRequest } from './protocol.ts';

/** A problem's text, compiled. */
export interface Document {
  readonly text: string;
  readonly viewed: ViewedProblem;
  /** Whether its scale is still that of other ends, so that a fresh load might plan differently. */
  readonly provisional: boolean;
}

/** The compiled problem with new ends, if they are all that changed. */
function withMovedEnds(text: string, { text: before, viewed: { problem } }: Document): Problem | null {
  try {
    const [next, last] = [parseJson(text), parseJson(before)];
    if (!isObject(next) || !isObject(last)) return null;
    const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
    const [start, goal] = (['start', 'goal'] as const).map((end) => {
      const typed = next[end];
      if (same(typed, last[end])) return problem[end];
      return Array.isArray(typed) && typed.length === problem.variables.length && typed.every(Number.isFinite)
        ? typed
        : null;
    });
    const restIsSame = same({ ...next, start: 0, goal: 0 }, { ...last, start: 0, goal: 0 });
    return restIsSame && start && goal ? problem.withEnds(start, goal) : null;
  } catch {
    // The loader says what is wrong, and where.
    return null;
  }
}

export function documentOf(text: string, problem: Problem, provisional = false): Document {
  try {
    return { text, viewed: viewedProblemOf(problem), provisional };
  } catch (error) {
    throw locate(error, text);
  }
}

/** Moving an end compiles nothing anew while it is dragged, and never costs a rigid body its roadmap. */
export function reusedDocument(
  text: string,
  current: Document | undefined,
  dragging: boolean,
): Document | null {
  if (text === current?.text && (dragging || !current.provisional)) return current;
  const family = current?.viewed.problem.family;
  const provisional = dragging && family === 'geometric';
  const moved = current && (provisional || family === 'rigid') ? withMovedEnds(text, current) : null;
  return moved && documentOf(text, moved, provisional);
}

/** Whether a request can do without the readers of bodies and files, which are loaded on demand. */
export function isPlain({ text, replay }: RunRequest): boolean {
  return !replay && /variables/i.test(text) && !/kind\W*:/i.test(text);
}

export function openPlain(text: string, current: Document | undefined, dragging: boolean): Document {
  return reusedDocument(text, current, dragging) ?? documentOf(text, loadAmong([EQUATIONS], text));
}
