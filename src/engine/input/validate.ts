import * as z from 'zod';
import { InputError, type FieldPath } from './error.ts';
import { isObject, scalarText } from './json.ts';
import { quoted, suggestion } from './suggest.ts';

/** zod drops the key `__proto__`, so it passes through under another name. */
const HIDDEN_PROTO = '\0__proto__';
const PLAIN_PROPERTY = { enumerable: true, writable: true, configurable: true };

export const TYPE_WORDS: Partial<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text in double quotes',
  boolean: 'true or false',
  array: 'a list […]',
  tuple: 'a list […]',
  object: 'an object {…}',
  record: 'an object {…}',
};

export function describe(value: unknown): string {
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
  return `cannot be ${describe(raw.input)}. ${suggestion(scalarText(raw.input), issue.values.map(String))}`;
}

function renameKey(value: unknown, from: string, to: string): unknown {
  if (Array.isArray(value)) return value.map((entry) => renameKey(entry, from, to));
  if (!isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const renamed: Record<string, unknown> = {};
  for (const key of Object.keys(value)) {
    const entry = renameKey(value[key], from, to);
    const name = key === from ? to : key;
    // Assigning to that name would set the prototype.
    if (name === '__proto__') Object.defineProperty(renamed, name, { ...PLAIN_PROPERTY, value: entry });
    else renamed[name] = entry;
  }
  return renamed;
}

/** Validates a tidied value and gives the schema's output, or throws the first fault. */
export function validate<S extends z.core.$ZodType>(
  schema: S,
  value: unknown,
  field: FieldPath = [],
): z.output<S> {
  const hidden = renameKey(value, '__proto__', HIDDEN_PROTO);
  const { data, error } = z.safeParse(schema, hidden, { error: reasonFor, jitless: true });
  if (!error) return renameKey(data, HIDDEN_PROTO, '__proto__') as z.output<S>;
  const [{ path, message }] = error.issues;
  const parts = path.map((part) => (typeof part === 'number' ? part : String(part).replace('\0', '')));
  throw new InputError([...field, ...parts], message);
}
