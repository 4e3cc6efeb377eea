import { InputError } from '../../engine/input/error.ts';
import { lowerState } from '../../engine/problem/lower.ts';
import { loadProblem, readProblemFile } from '../../engine/run/load.ts';
import { Picture } from '../../engine/view/picture.ts';
import type { ViewChoice } from '../../engine/view/stage.ts';
import { viewedProblemOf } from '../../engine/view/viewed-problem.ts';
import type { Preview } from '../protocol.ts';
import { followSurface } from './follow.ts';

/** The picture of a problem whose ends are refused, with the ends where they were typed. Null if it has none. */
export function previewOf(text: string, view: ViewChoice): Preview | null {
  try {
    const file = readProblemFile(text);
    const standIns = followSurface(text, ['start', 'goal']);
    if (!standIns) return null;
    const fields = Object.fromEntries(standIns.map(({ path, value }) => [path[0], value]));
    const problem = loadProblem({ ...file, ...fields });
    const { stage, surface, projector } = new Picture(viewedProblemOf(problem), view);
    const names = problem.variables.map(({ name }) => name);
    const [start, goal] = (['start', 'goal'] as const).map((end) => {
      const typed = file[end] as Parameters<typeof lowerState>[0] | undefined;
      return typed ? projector.place(Float64Array.from(lowerState(typed, names, [end]))) : stage[end];
    });
    return { stage: { ...stage, start, goal }, surface };
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
