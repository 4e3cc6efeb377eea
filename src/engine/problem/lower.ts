// From the shared fields of a file to the parts of a constraint system.
import type * as z from 'zod';
import { checkName, type FormulaText, type Scope } from '../formula/scope.ts';
import { InputError, type FieldPath } from '../input/error.ts';
import { KeyError } from '../input/json.ts';
import { listed, quoted, suggestion } from '../input/suggest.ts';
import type { Variable } from './problem.ts';
import type { Band, Box, Formula } from './system.ts';
import type * as fields from './fields.ts';

type Obstacle = z.output<typeof fields.obstacles>[number];

/** Bounds on an angle that say no more than "a full turn", as typed with two decimals or more. */
const FULL_TURN_SLACK = 0.01;

function lowerVariable(given: z.output<typeof fields.variables>[number], field: FieldPath): Variable {
  const { name, min, max } = given;
  checkName(name, [...field, 'name']);
  if (given.angle) {
    if (Math.abs((max ?? Infinity) - (min ?? -Infinity)) > 2 * Math.PI - FULL_TURN_SLACK) {
      return { name, min: -Math.PI, max: Math.PI, angle: true };
    }
    const cure = 'Drop "angle" for a joint with limits, or "min" and "max" for one that turns freely.';
    throw new InputError(field, `"${name}" cannot be both periodic and bounded. ${cure}`);
  }
  if (min === undefined || max === undefined) {
    throw new InputError(field, `"${name}" needs both "min" and "max", or "angle": true.`);
  }
  if (min > max) throw new InputError(field, `"${name}" has min ${min} above max ${max}. Swap them.`);
  if (!Number.isFinite((max - min) ** 2))
    throw new InputError(field, `the bounds of "${name}" are too wide.`);
  return { name, min, max, angle: false };
}

export function lowerVariables(list: z.output<typeof fields.variables>): Variable[] {
  const seen = new Set<string>();
  return list.map((given, i) => {
    if (seen.has(given.name))
      throw new InputError(['variables', i, 'name'], `"${given.name}" is declared twice.`);
    seen.add(given.name);
    return { ...lowerVariable(given, ['variables', i]), ...(given.scale && { scale: given.scale }) };
  });
}

type IndexOf = (key: string, field: FieldPath) => number;

/** Finds the variable that a key names, in another case if that leaves no doubt. */
function indexer(names: readonly string[]): IndexOf {
  const folded = (name: string): string => name.trim().normalize('NFKC').toLowerCase();
  const exact = new Map(names.map((name, i) => [name, i]));
  const alike = new Map<string, number | undefined>();
  names.map(folded).forEach((name, i) => alike.set(name, alike.has(name) ? undefined : i));
  return (key, field) => {
    const index = exact.get(key) ?? alike.get(folded(key));
    if (index !== undefined) return index;
    throw new KeyError([...field, key], `there is no variable ${quoted(key)}. ${suggestion(key, names)}`);
  };
}

type StateEntry = z.output<typeof fields.state>;

/** The values that a state gives, by the index of their names. A list must give all. */
export function lowerPartialState(
  given: StateEntry,
  names: readonly string[],
  field: FieldPath,
): Map<number, number> {
  if (Array.isArray(given)) {
    if (given.length === names.length) return new Map(given.entries());
    const hint = given.length > names.length ? ' Write decimals with a point, not a comma.' : '';
    const wanted = `${names.length} ${names.length === 1 ? 'number' : 'numbers'} (${listed(names)})`;
    throw new InputError(field, `needs ${wanted}, got ${given.length}.${hint}`);
  }
  const indexOf = indexer(names);
  const values = new Map<number, number>();
  for (const [key, value] of Object.entries(given)) {
    const index = indexOf(key, field);
    if (values.has(index)) throw new KeyError([...field, key], `"${names[index]}" stands twice.`);
    values.set(index, value);
  }
  return values;
}

/** A start or goal as a number per name. With a `fallback`, an object may leave names out. */
export function lowerState(
  given: StateEntry,
  names: readonly string[],
  field: FieldPath,
  fallback?: number,
): number[] {
  const values = lowerPartialState(given, names, field);
  return names.map((name, i) => {
    const value = values.get(i) ?? fallback;
    if (value === undefined) throw new InputError(field, `has no value for "${name}".`);
    return value;
  });
}

/** `at` is the field of the file that holds the list. */
export function lowerConstraints(
  scope: Scope,
  list: readonly FormulaText[] = [],
  at: FieldPath = ['constraints'],
): { equations: Formula[]; bands: Band[] } {
  const relations = list.flatMap((text, i) => {
    const field = [...at, i];
    // A blank row of a form or a table says nothing.
    if (!String(text).trim()) return [];
    const label = `constraint ${quoted(String(text))}`;
    return scope.relations(text, field).map((relation) => ({ ...relation, field, label }));
  });
  return {
    equations: relations.filter(({ low, high }) => low === high),
    bands: relations.filter(({ low, high }) => low !== high),
  };
}

function lowerSides(
  box: NonNullable<Obstacle['box']>,
  variables: readonly Variable[],
  indexOf: IndexOf,
  field: FieldPath,
): Box['sides'] {
  const sides = Object.entries(box).map(([key, ends]) => {
    const variable = indexOf(key, field);
    const end = variables[variable].angle ? Math.PI : Infinity;
    const [low, high] = [ends[0] ?? -end, ends[1] ?? end];
    if (low < high) return { variable, low, high };
    const across = variables[variable].angle ? `, or [${low}, "${high} + 2pi"] to pass through ±π` : '';
    const reason =
      low === high
        ? `is empty, since a box is open and both sides are ${low}. Give it some thickness.`
        : `has its low side above its high side. Did you mean [${high}, ${low}]${across}?`;
    throw new InputError([...field, key], reason);
  });
  if (!sides.length) throw new InputError(field, 'names no variable, so it would fill the whole space.');
  return sides;
}

/** `key` is the field of the file that holds the list. */
export function lowerObstacles(
  scope: Scope,
  variables: readonly Variable[],
  list: readonly Obstacle[] = [],
  key = 'obstacles',
): { boxes: Box[]; conditions: Formula[] } {
  const indexOf = indexer(variables.map(({ name }) => name));
  const boxes: Box[] = [];
  const conditions: Formula[] = [];
  list.forEach(({ name, box, where }, i) => {
    const field = [key, i];
    const title = name || where;
    const label = title ? `obstacle ${quoted(title)}` : `the box obstacle ${key}[${i}]`;
    if (box && where !== undefined) {
      throw new InputError(
        field,
        'has both "box" and "where". Make two obstacles, or join the conditions with "and".',
      );
    }
    if (box) boxes.push({ field, label, sides: lowerSides(box, variables, indexOf, [...field, 'box']) });
    else if (where === undefined) throw new InputError(field, 'needs "box" or "where".');
    else conditions.push({ field, label, node: scope.condition(where, [...field, 'where']) });
  });
  return { boxes, conditions };
}

export function lowerCost(scope: Scope, text: FormulaText | undefined): Formula | undefined {
  if (text === undefined) return undefined;
  return { field: ['cost'], label: `cost ${quoted(String(text))}`, node: scope.number(text, ['cost']) };
}

/** Refuses a cost that is not positive at a state where it can be seen before planning. */
export function checkCost(
  scope: Scope,
  cost: Formula | undefined,
  ends: Record<string, ArrayLike<number>>,
): void {
  if (!cost) return;
  for (const [end, state] of Object.entries(ends)) {
    const [value] = scope.graph.evaluate([cost.node], state);
    if (value > 0 && value < Infinity) continue;
    throw new InputError(cost.field, `must be positive everywhere, but is ${value} at the ${end}.`);
  }
}
