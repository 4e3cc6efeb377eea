import { InputError } from '../input/error.ts';
import { quoted, suggestion } from '../input/suggest.ts';
import type { Problem } from '../problem/problem.ts';
import type { Scenery } from '../problem/scenery.ts';
import type { ConstraintSystem } from '../problem/system.ts';
import type { ViewField } from '../problem/view-field.ts';
import { buildLinkage } from './linkage.ts';
import type { Stage } from './stage.ts';

/** What some families of problems add, and the picture uses if it is there. */
interface Extras {
  readonly system?: ConstraintSystem;
  readonly groups?: readonly string[];
  readonly overlay?: Stage['overlay'];
}

/** A problem with what its file says about drawing it. */
export interface ViewedProblem {
  readonly problem: Problem & Extras;
  readonly view: ViewField;
  /** Its own bodies, or else a linkage. */
  readonly scenery: Scenery | null;
  /** The variables that are coordinates in the workspace. */
  readonly tipVariables: readonly number[];
}

/** Throws an `InputError` if the `view` does not fit the problem. */
export function viewedProblemOf(problem: Problem & Extras): ViewedProblem {
  const view: ViewField = problem.file.view ?? {};
  const names = problem.variables.map(({ name }) => name);
  view.axes?.forEach((name, i, axes) => {
    const field = ['view', 'axes', i];
    if (!names.includes(name))
      throw new InputError(field, `there is no variable ${quoted(name)}. ${suggestion(name, names)}`);
    if (axes.indexOf(name) < i) throw new InputError(field, `${quoted(name)} is on another axis already.`);
  });
  view.cut?.forEach((index, i) => {
    if (problem.system?.conditions.some(({ field }) => field[1] === index)) return;
    throw new InputError(['view', 'cut', i], `obstacle ${index}, counted from 0, is not a "where" obstacle.`);
  });
  if (problem.scenery) return { problem, view, scenery: problem.scenery, tipVariables: [] };
  const linkage = buildLinkage(problem, problem.system, view);
  return { problem, view, scenery: linkage, tipVariables: linkage?.tipVariables ?? [] };
}
