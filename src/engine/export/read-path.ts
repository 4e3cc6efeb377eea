import * as z from 'zod';
import { InputError, type FieldPath } from '../input/error.ts';
import {
  isObject,
  locate,
  parseJson,
  plainKey,
  scalarText,
  valueAt,
  type JsonObject,
} from '../input/json.ts';
import { LIMITS } from '../input/limits.ts';
import { listed, quoted } from '../input/suggest.ts';
import { checkSize, decodeText } from '../input/text.ts';
import { Tidier } from '../input/tidier.ts';
import { validate } from '../input/validate.ts';
import { state } from '../problem/fields.ts';
import { lowerState } from '../problem/lower.ts';
import { checkVersion } from '../run/load.ts';
import { RESULT_VERSION } from '../run/result.ts';
import { normaliseSettings } from '../run/settings.ts';
import type { PathFile } from './path-file.ts';
import { readTable } from './read-table.ts';

const PATH_KEYS = ['path', 'waypoints', 'states'];
const numbers = z.array(z.number());
const table = z.array(numbers);
const settingsSchema = z.record(z.string(), z.union([z.number(), z.string(), z.boolean()]));
const trajectorySchema = z.looseObject({
  times: numbers,
  positions: table,
  velocities: table.optional(),
  accelerations: table.optional(),
});
/** Keys that other tools use for other things, so that only a value of this form is read. */
const sharedKeys = z.object({
  variables: z.array(z.string()).optional(),
  times: numbers.optional(),
  actions: table.optional(),
  settings: settingsSchema.transform(normaliseSettings).optional(),
  trajectory: trajectorySchema.optional(),
});

const tidier = new Tidier((text, field) => {
  throw new InputError(field, `must be a number, got ${quoted(text)}.`);
});

function read<S extends z.ZodType>(schema: S, value: unknown, field: FieldPath): z.output<S> {
  return validate(schema, tidier.tidy(schema, value, field), field);
}

function isOwnResult(file: JsonObject): boolean {
  return isObject(file.problem) && isObject(file.stats) && 'seed' in file;
}

function readSharedKeys(file: JsonObject, ignored: Set<string>): z.output<typeof sharedKeys> {
  const entries = Object.entries(sharedKeys.shape).flatMap(([key, schema]) => {
    try {
      return [[key, read(schema, valueAt(file, key) ?? undefined, [key])]];
    } catch (error) {
      if (isOwnResult(file) || (key === 'trajectory' && valueAt(Object(file[key]), 'positions'))) throw error;
      ignored.add(key);
      return [];
    }
  });
  return Object.fromEntries(entries);
}

/** A waypoint by name may carry more than the variables, such as a time or a label. */
function withoutExtras(waypoint: unknown, known: ReadonlySet<string>, ignored: Set<string>): unknown {
  if (!isObject(waypoint) || ArrayBuffer.isView(waypoint)) return waypoint;
  const entries = Object.entries(waypoint);
  const kept = entries.filter(([key]) => known.has(plainKey(key)));
  const nested = kept.length ? [] : entries.filter(([key]) => /^(q|state|positions?|values?)$/i.test(key));
  if (!kept.length && nested.length !== 1) return waypoint;
  for (const entry of entries) if (!kept.includes(entry) && entry !== nested[0]) ignored.add(entry[0]);
  return kept.length ? Object.fromEntries(kept) : nested[0][1];
}

/** A result, any object with a `path`, or the list of waypoints alone. */
export function pathFromJson(json: unknown, names: readonly string[]): PathFile {
  const file = isObject(json) ? json : { path: json };
  if (isOwnResult(file)) checkVersion(file, RESULT_VERSION);
  const ignored = new Set<string>();
  const { variables = names, trajectory, ...rest } = readSharedKeys(file, ignored);
  const key = PATH_KEYS.find((each) => valueAt(file, each));
  if (!key) {
    const status = valueAt(file, 'status');
    throw new InputError(
      ['path'],
      `is missing${status ? `: the status is ${quoted(scalarText(status))}` : ''}.`,
    );
  }
  if (variables.length !== names.length || names.some((name) => !variables.includes(name))) {
    throw new InputError(
      ['variables'],
      `the path has ${listed(variables)}, but the problem has ${listed(names)}.`,
    );
  }
  const columns = names.map((name) => variables.indexOf(name));
  const ordered = (rows: z.output<typeof state>[], ...field: string[]): number[][] =>
    rows.map((given, i) => {
      const row = lowerState(given, variables, [...field, i]);
      return columns.map((column) => row[column]);
    });
  const [given, known] = [valueAt(file, key), new Set(names.map(plainKey))];
  const waypoints = Array.isArray(given) ? given.map((each) => withoutExtras(each, known, ignored)) : given;
  const { velocities, accelerations } = trajectory ?? {};
  return {
    ...rest,
    path: ordered(read(z.array(state), waypoints, [key]), key),
    trajectory: trajectory && {
      times: trajectory.times,
      positions: ordered(trajectory.positions, 'trajectory', 'positions'),
      velocities: velocities && ordered(velocities, 'trajectory', 'velocities'),
      accelerations: accelerations && ordered(accelerations, 'trajectory', 'accelerations'),
    },
    notes: ignored.size
      ? [`Ignored the key${ignored.size > 1 ? 's' : ''} ${listed([...ignored].map(quoted))}.`]
      : undefined,
  };
}

/** The lines of JSON Lines, or null for other text. */
function jsonLines(text: string): string[] | null {
  const lines = text.split(/\r\n|\r|\n/).filter((line) => line.trim());
  return lines.length > 1 && lines.every((line) => /^\s*(\{.*\}|\[.*\])\s*$/.test(line)) ? lines : null;
}

export function mentionsPath(json: string): boolean {
  return new RegExp(`"(${PATH_KEYS.join('|')})"\\s*:\\s*\\[\\s*[^\\s\\]]`, 'i').test(json);
}

/** The documents of a text: one, or one a line as `plan --runs` prints them. */
export function jsonDocuments(text: string): string[] {
  const lines = jsonLines(text);
  const holdsResults =
    lines?.some(mentionsPath) || lines?.every((line) => /"(planner|message)"\s*:/.test(line));
  const holdsFailures = lines?.every((line) => /^\s*\{\s*("version"[^,]*,\s*)?"status"\s*:/.test(line));
  return lines && (holdsResults || holdsFailures) ? lines : [text];
}

/** Reads JSON, CSV or OMPL's matrix, telling them apart by their first character. */
export function readPath(
  source: string | Uint8Array,
  names: readonly string[],
  start?: ArrayLike<number>,
): PathFile {
  checkSize(source.length, LIMITS.resultBytes);
  const decoded = decodeText(source);
  if (!/^\s*[[{/]/.test(decoded)) return readTable(decoded, names, start);
  // One waypoint a line becomes a list, in which every line keeps its number.
  const text = jsonLines(decoded) ? `[${decoded.replace(/[\]}](?=[ \t]*$)/gm, '$&,')}]` : decoded;
  const json = parseJson(text);
  try {
    return pathFromJson(json, names);
  } catch (error) {
    // In a bare list there is no `path` to look under.
    const isBare = error instanceof InputError && !isObject(json);
    throw locate(isBare ? new InputError(error.field.slice(1), error.reason) : error, text);
  }
}
