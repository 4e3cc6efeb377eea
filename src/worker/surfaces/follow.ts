import { InputError } from '../../engine/input/error.ts';
import { lowerEquations } from '../../engine/kinds/equations/lower.ts';
import type { EquationsFile } from '../../engine/kinds/equations/schema.ts';
import { readProblemFile } from '../../engine/run/load.ts';
import { farEnds } from '../../engine/view/far-ends.ts';
import type { Edit, Loose } from '../protocol.ts';
import { parametersOf, variablesFor } from './variables.ts';

const MOST_VARIABLES = 24;

/** Null for a file of another kind, or too large to survey. */
function equationsIn(text: string): EquationsFile | null {
  const file = readProblemFile(text) as EquationsFile;
  return (file.kind ?? 'equations') === 'equations' && file.variables.length <= MOST_VARIABLES ? file : null;
}

function editsFor(given: EquationsFile, loose: readonly Loose[]): Edit[] | null {
  const variables = loose.includes('variables') ? variablesFor(given) : given.variables;
  const fields = (['start', 'goal'] as const).filter((end) => given[end] !== undefined);
  const ends = fields.map((end) => {
    const typed = given[end] ?? [];
    const values = new Map(
      Array.isArray(typed) ? given.variables.map(({ name }, i) => [name, typed[i]]) : Object.entries(typed),
    );
    const state = variables.map(({ name }) => values.get(name) ?? 0);
    return { state, isLoose: loose.includes(end), isResized: Object.keys(typed).length !== state.length };
  });
  const moved = farEnds(lowerEquations({ ...given, variables }).system, ends);
  const isSame = JSON.stringify(variables) === JSON.stringify(given.variables);
  if (!moved && isSame) return null;
  return [
    ...(isSame ? [] : [{ path: ['variables'], value: variables }]),
    ...fields.flatMap((end, i) => {
      const value = moved?.[i] ?? (ends[i].isResized && !isSame ? ends[i].state : null);
      return value ? [{ path: [end], value }] : [];
    }),
  ];
}

/** While other names are unknown, parameters are declared all the same, so that only those others are asked about. */
function declareParameters(given: EquationsFile): Edit[] {
  const names = given.variables.map(({ name }) => name);
  return parametersOf(given)
    .filter((name) => !names.includes(name))
    .flatMap((name) => [
      { path: ['variables', -1], value: { name, min: -1, max: 1 } },
      ...(['start', 'goal'] as const).flatMap((end) =>
        given[end] ? { path: [end, Array.isArray(given[end]) ? -1 : name], value: 0 } : [],
      ),
    ]);
}

/**
 * The edits by which the loose fields follow the equations. Null if no place for the ends was found, and none if the
 * text is refused for another reason, which the planner will name.
 */
export function followSurface(text: string, loose: readonly Loose[]): Edit[] | null {
  let file: EquationsFile | null = null;
  try {
    file = equationsIn(text);
    return file && editsFor(file, loose);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return file && loose.includes('variables') && error.reason.startsWith('unknown')
      ? declareParameters(file)
      : [];
  }
}
