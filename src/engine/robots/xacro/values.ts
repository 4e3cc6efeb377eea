// Python's values, as far as xacro needs them. An int is a bigint and a float a number, since they print differently.

export type Callable = (args: Value[], named: ReadonlyMap<string, Value>) => Value;
export type Value =
  bigint | number | string | boolean | null | Value[] | Map<Value, Value> | Callable | Namespace;

/** What a dot looks into: a module, or the properties of an include. */
export class Namespace {
  constructor(readonly find: (name: string) => Value | undefined) {}
}

/** A fault in an expression. Whoever knows the file and line adds them. */
export class ExpressionError extends Error {}

const LONGEST = 100_000;
const LARGEST_INT = 1n << 128n;
const DEEPEST = 32;

/** Counts work, so that a file that would never end is refused. */
export class Budget {
  private left = 3_000_000;

  spend(steps: number): void {
    if ((this.left -= steps) < 0)
      throw new ExpressionError('the file expands without end, or is far too large.');
  }
}

export function checkLength(length: number): void {
  if (length > LONGEST) throw new ExpressionError(`a text or list is longer than the limit of ${LONGEST}.`);
}

export function bounded<T extends Value>(value: T): T {
  if (typeof value === 'string' || Array.isArray(value)) checkLength(value.length);
  if (typeof value === 'bigint' && (value > LARGEST_INT || value < -LARGEST_INT))
    throw new ExpressionError('a whole number is too large.');
  return value;
}

export function typeName(value: Value): string {
  if (value === null) return 'None';
  if (Array.isArray(value)) return 'list';
  if (value instanceof Map) return 'dict';
  const names: Partial<Record<string, string>> = {
    bigint: 'int',
    number: 'float',
    string: 'str',
    boolean: 'bool',
  };
  return names[typeof value] ?? 'function';
}

export function isNumeric(value: Value): value is bigint | number | boolean {
  return typeof value === 'bigint' || typeof value === 'number' || typeof value === 'boolean';
}

export function toFloat(value: Value | undefined): number {
  if (value !== undefined && isNumeric(value)) return Number(value);
  throw new ExpressionError(
    value === undefined ? 'an argument is missing.' : `${toText(value, true)} is not a number.`,
  );
}

export function isTrue(value: Value): boolean {
  if (Array.isArray(value)) return value.length > 0;
  return value instanceof Map ? value.size > 0 : Boolean(value);
}

export function itemsOf(value: Value | undefined): Value[] {
  if (Array.isArray(value) || typeof value === 'string') return [...value];
  if (value instanceof Map) return [...value.keys()];
  throw new ExpressionError(`a list is needed, not ${typeName(value ?? null)}.`);
}

function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  const size = Math.abs(value);
  if (size && (size < 1e-4 || size >= 1e16)) return value.toExponential().replace(/e([-+])(\d)$/, 'e$10$2');
  return Number.isInteger(value) ? `${Object.is(value, -0) ? '-0' : value}.0` : String(value);
}

/** Python's `str`, or with `quotes` its `repr`. */
export function toText(value: Value, quotes = false, depth = 0): string {
  if (typeof value === 'string') return quotes ? `'${value}'` : value;
  if (typeof value === 'number') return floatText(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'bigint') return String(value);
  if (!Array.isArray(value) && !(value instanceof Map)) return typeName(value);
  if (depth > DEEPEST) throw new ExpressionError('a list is nested too deeply.');
  let text = '';
  for (const [key, item] of value.entries()) {
    const label = value instanceof Map ? `${toText(key, true, depth + 1)}: ` : '';
    text = bounded(`${text}${text && ', '}${label}${toText(item, true, depth + 1)}`);
  }
  return Array.isArray(value) ? `[${text}]` : `{${text}}`;
}

export function areEqual(a: Value, b: Value): boolean {
  if (isNumeric(a) && isNumeric(b)) return Number(a) === Number(b);
  return typeof a === 'object' && typeName(a) === typeName(b) ? toText(a) === toText(b) : a === b;
}

/** How xacro reads a property's text: as a number or a truth value if it can, and without its single quotes. */
export function literal(value: Value): Value {
  if (typeof value !== 'string') return value;
  if (/^'.*'$/s.test(value)) return value.slice(1, -1);
  if (/^\s*[-+]?\d{1,38}\s*$/.test(value)) return BigInt(value);
  if (/^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(value)) return Number(value);
  return /^([tT]rue|[fF]alse)$/.test(value) ? /^t/i.test(value) : value;
}
