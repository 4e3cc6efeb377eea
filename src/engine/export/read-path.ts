import * as z from 'zod';
import { InputError } from '../input/error.ts';
import { isObject, locate, parseJson } from '../input/json.ts';
import { LIMITS } from '../input/limits.ts';
import { listed, quoted } from '../input/suggest.ts';
import { checkSize, decodeText } from '../input/text.ts';
import { Tidier } from '../input/tidier.ts';
import { validate } from '../input/validate.ts';
import { state } from '../problem/fields.ts';
import { lowerState } from '../problem/lower.ts';
import type { Settings } from '../problem/problem.ts';
import { checkVersion } from '../run/load.ts';
import { RESULT_VERSION } from '../run/result.ts';
import { readTable } from './read-table.ts';

/** A path from a file, with its columns in the order of the problem's variables. */
export interface PathFile {
  readonly path: number[][];
  readonly times?: number[];
  readonly actions?: number[][];
  /** Only results of this planner carry these. */
  readonly settings?: Settings;
}

const schema = z.looseObject({
  status: z.string().optional(),
  variables: z.array(z.string()).optional(),
  path: z.array(state).optional(),
  times: z.array(z.number()).optional(),
  actions: z.array(z.array(z.number())).optional(),
  settings: z.record(z.string(), z.union([z.number(), z.string(), z.boolean()])).optional(),
});

const tidier = new Tidier((text, field) => {
  throw new InputError(field, `must be a number, got ${quoted(text)}.`);
});

/** A result, any object with a `path`, or the list of waypoints alone. */
export function pathFromJson(json: unknown, names: readonly string[]): PathFile {
  const typed = isObject(json) ? json : { path: json };
  checkVersion(typed, RESULT_VERSION);
  const { status, variables = names, path, ...rest } = validate(schema, tidier.tidy(schema, typed));
  if (!path)
    throw new InputError(['path'], `is missing${status ? `: the status is ${quoted(status)}` : ''}.`);
  if (variables.length !== names.length || names.some((name) => !variables.includes(name))) {
    throw new InputError(
      ['variables'],
      `the path has ${listed(variables)}, but the problem has ${listed(names)}.`,
    );
  }
  const columns = names.map((name) => variables.indexOf(name));
  const rows = path.map((given, i) => {
    const row = lowerState(given, variables, ['path', i]);
    return columns.map((column) => row[column]);
  });
  return { path: rows, times: rest.times, actions: rest.actions, settings: rest.settings };
}

/** The documents of a text: one, or one a line as `plan --runs` prints them. */
export function jsonDocuments(text: string): string[] {
  const lines = text.split(/\r?\n/).filter((line) => line.trim());
  return lines.length > 1 && lines.every((line) => /^\{.*\}\s*$/.test(line)) ? lines : [text];
}

/** Reads JSON, CSV or OMPL's matrix, telling them apart by their first character. */
export function readPath(source: string | Uint8Array, names: readonly string[]): PathFile {
  checkSize(source.length, LIMITS.resultBytes);
  const text = decodeText(source);
  if (!/^\s*[[{/]/.test(text)) return readTable(text, names);
  const json = parseJson(text);
  try {
    return pathFromJson(json, names);
  } catch (error) {
    // In a bare list there is no `path` to look under.
    const isBare = error instanceof InputError && !isObject(json);
    throw locate(isBare ? new InputError(error.field.slice(1), error.reason) : error, text);
  }
}
