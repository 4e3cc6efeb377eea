import { fieldOf } from '../../store/document/text.ts';
import { isRecord } from '../../store/saved/storage.ts';
import type { Edit } from '../../worker/protocol.ts';
import { roundTo } from '../format.ts';
import { renameInFormulas } from './rename.ts';

/** The fields of an `equations` file as typed, which may be wrong in any way. */
export type Fields = Record<string, unknown>;

const ENDS = ['start', 'goal'] as const;

/** A file with `goals` has no `goal`. */
export function endsOf(fields: Fields): readonly (typeof ENDS)[number][] {
  return fieldOf(fields, 'goals') === undefined ? ENDS : ['start'];
}

/** A lone value stands for a list of one. */
export function listOf(value: unknown): unknown[] {
  return value === undefined || value === null ? [] : [value].flat();
}

export function entriesOf(value: unknown): [string, unknown][] {
  return isRecord(value) ? Object.entries(value) : [];
}

export function textOf(value: unknown): string {
  if (value === undefined) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function variableNames(fields: Fields): string[] {
  return listOf(fieldOf(fields, 'variables')).map((variable) => textOf(fieldOf(variable, 'name')));
}

/** The variables and the definitions. */
export function declaredNames(fields: Fields): string[] {
  return [...variableNames(fields), ...entriesOf(fieldOf(fields, 'define')).map(([name]) => name)];
}

/** The first of `wanted`, or else of `stem1`, `stem2`, …, that names nothing yet. */
export function freeName(fields: Fields, wanted: readonly string[], stem: string): string {
  const taken = new Set(declaredNames(fields));
  const numbered = Array.from({ length: taken.size + 1 }, (_, i) => `${stem}${i + 1}`);
  return [...wanted, ...numbered].filter((name) => !taken.has(name))[0];
}

/** Start and goal are lists in the variables' order, or objects by name. */
export function endKey(fields: Fields, end: string, index: number, name: string): string | number {
  return isRecord(fieldOf(fields, end)) ? name : index;
}

export function renameKey(record: unknown, from: string, to: string): Fields {
  return Object.fromEntries(entriesOf(record).map(([key, value]) => [key === from ? to : key, value]));
}

/** One field of each place in `goals` and `via`. */
function inPlaces(fields: Fields, key: string): Edit[] {
  return ['goals', 'via'].flatMap((list) =>
    listOf(fieldOf(fields, list)).map((place, i) => ({ path: [list, i, key], value: fieldOf(place, key) })),
  );
}

/** The objects that have a variable's name as a key. */
function keyedBy(fields: Fields, name: string): Edit[] {
  const boxes = listOf(fieldOf(fields, 'obstacles')).map((obstacle, i) => ({
    path: ['obstacles', i, 'box'],
    value: fieldOf(obstacle, 'box'),
  }));
  const ends = ENDS.map((end) => ({ path: [end], value: fieldOf(fields, end) }));
  return [...boxes, ...ends, ...inPlaces(fields, 'state')].filter(
    ({ value }) => isRecord(value) && Object.hasOwn(value, name),
  );
}

export function addVariable(fields: Fields, name = freeName(fields, ['x', 'y', 'z', 'w'], 'x')): Edit[] {
  return [
    { path: ['variables', -1], value: { name, min: -2, max: 2 } },
    ...endsOf(fields).map((end) => ({ path: [end, endKey(fields, end, -1, name)], value: 0 })),
  ];
}

function formulaPlaces(fields: Fields): Edit[] {
  const conditions = listOf(fieldOf(fields, 'obstacles')).map((obstacle, i) =>
    typeof obstacle === 'string'
      ? { path: ['obstacles', i], value: obstacle }
      : { path: ['obstacles', i, 'where'], value: fieldOf(obstacle, 'where') },
  );
  const paths = [['constraints'], ['define'], ['cost'], ['view', 'joints'], ['view', 'axes']];
  return [
    ...conditions,
    ...inPlaces(fields, 'constraints'),
    ...paths.map((path) => ({ path, value: path.reduce<unknown>(fieldOf, fields) })),
  ];
}

export function renameVariable(fields: Fields, index: number, to: string): Edit[] {
  const from = variableNames(fields)[index];
  const renaming = { from, to, declared: declaredNames(fields) };
  return [
    { path: ['variables', index, 'name'], value: to },
    ...keyedBy(fields, from).map(({ path, value }) => ({ path, value: renameKey(value, from, to) })),
    ...formulaPlaces(fields).flatMap(({ path, value }) => renameInFormulas(value, path, renaming)),
  ];
}

export function removeVariable(fields: Fields, index: number): Edit[] {
  const name = variableNames(fields)[index];
  const paths = [
    ['variables', index],
    ...ENDS.filter((end) => Array.isArray(fieldOf(fields, end))).map((end) => [end, index]),
    ...keyedBy(fields, name).map(({ path }) => [...path, name]),
    ...(listOf(fieldOf(fieldOf(fields, 'view'), 'axes')).includes(name) ? [['view', 'axes']] : []),
  ];
  return paths.map((path) => ({ path, value: undefined }));
}

/** The middle tenth of a variable's range. */
export function middleSpan(fields: Fields, name: string): [number, number] {
  const variable = listOf(fieldOf(fields, 'variables'))[variableNames(fields).indexOf(name)];
  const [min, max] = [Number(fieldOf(variable, 'min')), Number(fieldOf(variable, 'max'))];
  const [middle, half] = max > min ? [(min + max) / 2, (max - min) / 20] : [0, 0.3];
  return [roundTo(middle - half, 6), roundTo(middle + half, 6)];
}
