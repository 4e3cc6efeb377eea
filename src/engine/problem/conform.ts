import * as z from 'zod';
import { InputError, type FieldPath } from './error.ts';
import { isObject, KeyError, plainKey, valueAt, type JsonObject } from './json.ts';
import { quoted, suggestion } from './suggest.ts';

type Schema = z.core.$ZodType;
type Definition = z.core.$ZodTypes['_zod']['def'];

/** Gives the value of text, such as `"pi/2"`, that stands where a number is due. */
export type Evaluate = (formula: string, field: FieldPath) => number;

/** Keys that people add for themselves. They are skipped wherever they mean nothing else. */
const REMARK = /^([_$#/].*|comments?|notes?|description|author|source|units?|licen[cs]e|tags|title|label)$/i;
const PLAIN_NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
/** zod drops the key `__proto__`, so it passes through under another name. */
const HIDDEN_PROTO = '\0__proto__';

const TYPE_WORDS: Partial<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text in double quotes',
  boolean: 'true or false',
  array: 'a list […]',
  tuple: 'a list […]',
  object: 'an object {…}',
  record: 'an object {…}',
};

function definitionOf(schema: Schema): Definition {
  return schema._zod.def as Definition;
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isObject(value)) return 'an object';
  return typeof value === 'string' ? quoted(value) : String(value);
}

function sizeReason(issue: z.core.$ZodIssueTooBig | z.core.$ZodIssueTooSmall): string {
  const [limit, closed, open] =
    issue.code === 'too_big' ? [issue.maximum, 'at most', 'below'] : [issue.minimum, 'at least', 'above'];
  if (issue.origin === 'string')
    return limit === 1 ? 'must not be empty' : `must have ${closed} ${limit} characters`;
  if (issue.origin !== 'array') return `must be ${issue.inclusive ? closed : open} ${limit}`;
  return `must have ${issue.exact ? '' : `${closed} `}${limit} ${limit === 1 ? 'entry' : 'entries'}`;
}

/** Our wording for zod's findings. A message given in a schema takes precedence. */
function reasonFor(raw: z.core.$ZodRawIssue): string {
  const issue = raw as z.core.$ZodIssue;
  const got = `got ${describe(raw.input)}.`;
  if (raw.input === undefined) return 'is missing.';
  if (issue.code === 'invalid_type') return `must be ${TYPE_WORDS[issue.expected] ?? issue.expected}, ${got}`;
  if (issue.code === 'too_big' || issue.code === 'too_small') return `${sizeReason(issue)}, ${got}`;
  if (issue.code !== 'invalid_value') return `is not valid, ${got}`;
  return `cannot be ${describe(raw.input)}. ${suggestion(String(raw.input), issue.values.map(String))}`;
}

function renameKey(value: unknown, from: string, to: string): unknown {
  if (Array.isArray(value)) return value.map((entry) => renameKey(entry, from, to));
  if (!isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const entries = Object.entries(value);
  return Object.fromEntries(
    entries.map(([key, entry]) => [key === from ? to : key, renameKey(entry, from, to)]),
  );
}

/** Validates a tidied value and gives the schema's output, or throws the first fault. */
export function validate<S extends Schema>(schema: S, value: unknown, field: FieldPath = []): z.output<S> {
  const hidden = renameKey(value, '__proto__', HIDDEN_PROTO);
  const { data, error } = z.safeParse(schema, hidden, { error: reasonFor, jitless: true });
  if (!error) return renameKey(data, HIDDEN_PROTO, '__proto__') as z.output<S>;
  const [{ path, message }] = error.issues;
  const parts = path.map((part) => (typeof part === 'number' ? part : String(part).replace('\0', '')));
  throw new InputError([...field, ...parts], message);
}

/** How well a value's outer form suits a schema: it picks the option of a union to try, and to blame. */
function fitness(schema: Schema, value: unknown): number {
  const definition = definitionOf(schema);
  if ('innerType' in definition) return fitness(definition.innerType, value);
  switch (definition.type) {
    case 'union':
      return Math.max(...definition.options.map((option) => fitness(option, value)));
    case 'pipe':
      return fitness(definition.in, value);
    case 'lazy':
      return fitness(definition.getter(), value);
    case 'object': {
      if (!isObject(value)) return 0;
      const fields = Object.entries(definition.shape).map(
        ([key, field]) => [field, valueAt(value, plainKey(key))] as const,
      );
      return fields.reduce(
        (sum, [field, given]) => sum + (given === undefined ? 0 : 1 + fitness(field, given)),
        2,
      );
    }
    case 'record':
      return isObject(value) ? 2 : 0;
    case 'array':
    case 'tuple':
      return Array.isArray(value)
        ? 2 + fitness('element' in definition ? definition.element : definition.items[0], value[0])
        : 0;
    case 'number':
      if (typeof value === 'string') return PLAIN_NUMBER.test(value) ? 3 : 1;
      return typeof value === 'number' ? 3 : 0;
    case 'enum':
    case 'literal':
      return choiceFor(schema, value) === undefined ? Number(typeof value === 'string') : 4;
    default:
      return definition.type === typeof value ? 2 : 0;
  }
}

function choiceFor(schema: Schema, value: unknown): unknown {
  const choices = [...(schema._zod.values ?? [])];
  if (typeof value === 'object' || choices.includes(value as string))
    return choices.find((choice) => choice === value);
  return choices.find((choice) => plainKey(String(choice)) === plainKey(String(value)));
}

/**
 * Rewrites a value as people type it into the form that a plain zod schema expects: keys and choices in any
 * case, numbers in quotes or as formulas, null for what is absent, a lone entry for a list of one.
 */
export class Tidier {
  private readonly evaluate: Evaluate;

  constructor(evaluate: Evaluate) {
    this.evaluate = evaluate;
  }

  tidy(schema: Schema, value: unknown, field: FieldPath = []): unknown {
    const definition = definitionOf(schema);
    if (value === null || value === undefined) return value;
    if ('innerType' in definition) return this.tidy(definition.innerType, value, field);
    switch (definition.type) {
      case 'number':
        if (typeof value !== 'string') return value;
        return PLAIN_NUMBER.test(value) ? Number(value) : this.evaluate(value, field);
      case 'string':
        return typeof value === 'number' ? String(value) : value;
      case 'boolean':
        if (typeof value === 'object') return value;
        return (
          /^\s*(true|yes|1)\s*$/i.test(String(value)) ||
          (/^\s*(false|no|0)\s*$/i.test(String(value)) ? false : value)
        );
      case 'enum':
      case 'literal':
        return choiceFor(schema, value) ?? value;
      case 'array':
        return this.list(definition.element, value, field);
      case 'tuple':
        return this.tuple(definition, value, field);
      case 'record': {
        if (!isObject(value)) return value;
        const entries = Object.entries(value);
        return Object.fromEntries(
          entries.map(([key, entry]) => [key, this.tidy(definition.valueType, entry, [...field, key])]),
        );
      }
      case 'object':
        return isObject(value) ? this.object(definition, value, field) : value;
      case 'union':
        return this.union(definition, value, field);
      case 'lazy':
        return this.tidy(definition.getter(), value, field);
      case 'pipe':
        if (definitionOf(definition.in).type !== 'transform') return this.tidy(definition.in, value, field);
        return this.tidy(definition.out, z.parse(definition.in, value), field);
      default:
        return value;
    }
  }

  private list(element: Schema, value: unknown, field: FieldPath): unknown {
    if (Array.isArray(value)) return value.map((entry, i) => this.tidy(element, entry, [...field, i]));
    if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
    return fitness(element, value) > 1 ? [this.tidy(element, value, [...field, 0])] : value;
  }

  private tuple({ items, rest }: z.core.$ZodTupleDef, value: unknown, field: FieldPath): unknown {
    if (!Array.isArray(value)) return value;
    if (!rest && value.length !== items.length && items.every((item) => !item._zod.optin)) {
      const hint = value.length > items.length ? ' Write decimals with a point, not a comma.' : '';
      throw new InputError(field, `must have ${items.length} entries, got ${value.length}.${hint}`);
    }
    return value.map((entry, i) => {
      const item = items[i] ?? rest;
      return item ? this.tidy(item, entry, [...field, i]) : entry;
    });
  }

  private object({ shape, catchall }: z.core.$ZodObjectDef, value: JsonObject, field: FieldPath): JsonObject {
    const keys = Object.keys(shape);
    const rest = catchall && definitionOf(catchall).type !== 'never' ? catchall : undefined;
    const tidied = new Map<string, unknown>();
    for (const [typed, entry] of Object.entries(value)) {
      const known = keys.includes(typed) ? typed : keys.find((key) => plainKey(key) === plainKey(typed));
      const schema = known === undefined ? rest : shape[known];
      const key = known ?? typed;
      if (known === undefined && REMARK.test(typed)) continue;
      if (!schema) throw new KeyError([...field, typed], `unknown field. ${suggestion(typed, keys)}`);
      if (tidied.has(key)) throw new KeyError([...field, typed], `"${key}" stands twice. Keep one of them.`);
      const isAbsent = entry === undefined || (entry === null && !z.safeParse(schema, null).success);
      if (!isAbsent) tidied.set(key, this.tidy(schema, entry, [...field, key]));
    }
    return Object.fromEntries(tidied);
  }

  private union({ options }: z.core.$ZodUnionDef, value: unknown, field: FieldPath): unknown {
    const ranked = options
      .map((option) => ({ option, fit: fitness(option, value) }))
      .filter(({ fit }) => fit > 0)
      .sort((a, b) => b.fit - a.fit);
    const faults: unknown[] = [];
    for (const { option } of ranked) {
      try {
        const tidied = this.tidy(option, value, field);
        validate(option, tidied, field);
        return tidied;
      } catch (fault) {
        faults.push(fault);
      }
    }
    if (faults.length) throw faults[0];
    if (options.some((option) => z.safeParse(option, value).success)) return value;
    const forms = new Set(options.flatMap((option) => TYPE_WORDS[definitionOf(option).type] ?? []));
    throw new InputError(
      field,
      `must be ${[...forms].join(' or ') || 'of another form'}, got ${describe(value)}.`,
    );
  }
}
