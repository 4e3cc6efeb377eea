// All that an expression can call. Nothing here reaches beyond its arguments.
import { acos, asin, atan, atan2, cos, exp, hypot, log, sin, tan } from '../../math/elementary.ts';
import { arithmetic, order, power } from './operators.ts';
import {
  areEqual,
  checkLength,
  ExpressionError,
  isTrue,
  itemsOf,
  literal,
  Namespace,
  toFloat,
  toText,
  typeName,
  type Callable,
  type Value,
} from './values.ts';

type Table = Record<string, Value>;

const numberFrom = (value: Value): number => toFloat(literal(value));

function whole(value: number): bigint {
  if (Number.isFinite(value)) return BigInt(value);
  throw new ExpressionError(`${value} is not a whole number.`);
}

/** Python rounds a half to the even neighbour. */
function roundHalfEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

function extreme(sign: number): Callable {
  return (args) => {
    const [first, ...others] = args.length === 1 ? itemsOf(args[0]) : args;
    if (first === undefined) throw new ExpressionError('min and max need at least one value.');
    return others.reduce((best, item) => (sign * order(item, best) > 0 ? item : best), first);
  };
}

function range(args: Value[]): Value {
  const [from, to, step = 1] = (args.length === 1 ? [0n, ...args] : args).map(toFloat);
  const length = Math.max(0, Math.ceil((to - from) / step));
  checkLength(length);
  return Array.from({ length }, (_, i) => whole(Math.trunc(from + i * step)));
}

export function call(callee: Value, args: Value[], named: ReadonlyMap<string, Value> = new Map()): Value {
  if (typeof callee === 'function') return callee(args, named);
  throw new ExpressionError(`${typeName(callee)} cannot be called.`);
}

const ON_FLOATS: Record<string, (...values: number[]) => number> = {
  ...{ sin, cos, tan, asin, acos, atan, atan2, exp, hypot, sqrt: Math.sqrt, fabs: Math.abs, pow: power },
  log: (x, base) => log(x) / (base === undefined ? 1 : log(base)),
  log2: (x) => log(x) / Math.LN2,
  log10: (x) => log(x) / Math.LN10,
  sinh: (x) => (exp(x) - exp(-x)) / 2,
  cosh: (x) => (exp(x) + exp(-x)) / 2,
  tanh: (x) => 1 - 2 / (exp(2 * x) + 1),
  radians: (x) => x * (Math.PI / 180),
  degrees: (x) => x * (180 / Math.PI),
  copysign: (x, sign) => (sign < 0 ? -Math.abs(x) : Math.abs(x)),
  fmod: (x, y) => x % y,
};

const MATH: Table = {
  ...Object.fromEntries(
    Object.entries(ON_FLOATS).map(([name, apply]): [string, Callable] => [
      name,
      (args) => {
        const value = args.length > 3 ? NaN : apply(...args.map(toFloat));
        if (Number.isNaN(value)) throw new ExpressionError(`${name} is not defined for ${toText(args)}.`);
        return value;
      },
    ]),
  ),
  ...{ pi: Math.PI, tau: 2 * Math.PI, e: Math.E, inf: Infinity },
  isnan: ([x]) => Number.isNaN(toFloat(x)),
  isinf: ([x]) => Math.abs(toFloat(x)) === Infinity,
  floor: ([x]) => whole(Math.floor(toFloat(x))),
  ceil: ([x]) => whole(Math.ceil(toFloat(x))),
  trunc: ([x]) => whole(Math.trunc(toFloat(x))),
};

const PYTHON: Table = {
  ...{ True: true, False: false, None: null, min: extreme(-1), max: extreme(1), range },
  abs: ([x = null]) => (toFloat(x) < 0 ? arithmetic('*', x, -1n) : x),
  round: ([x, digits]) => {
    if (digits === undefined) return whole(roundHalfEven(toFloat(x)));
    return Number(toFloat(x).toFixed(Math.min(100, Math.max(0, toFloat(digits)))));
  },
  int: ([x = 0n]) => whole(Math.trunc(numberFrom(x))),
  float: ([x = 0]) => (x === 'inf' ? Infinity : x === '-inf' ? -Infinity : numberFrom(x)),
  bool: ([x = false]) => isTrue(x),
  str: ([x = '']) => toText(x),
  len: ([x]) => BigInt(itemsOf(x).length),
  list: ([x = []]) => itemsOf(x),
  tuple: ([x = []]) => itemsOf(x),
  dict: ([x = []], named) => {
    const pairs = x instanceof Map ? [...x] : itemsOf(x).map(itemsOf);
    return new Map([...pairs, ...named].map(([key = null, value = null]) => [key, value]));
  },
  sum: ([x]) => itemsOf(x).reduce((total, item) => arithmetic('+', total, item), 0n),
  any: ([x]) => itemsOf(x).some(isTrue),
  all: ([x]) => itemsOf(x).every(isTrue),
  sorted: ([x]) => itemsOf(x).sort(order),
  reversed: ([x]) => itemsOf(x).reverse(),
  enumerate: ([x]) => itemsOf(x).map((item, i) => [BigInt(i), item]),
  map: ([apply = null, x]) => itemsOf(x).map((item) => call(apply, [item])),
  filter: ([keeps = null, x]) =>
    itemsOf(x).filter((item) => isTrue(keeps === null ? item : call(keeps, [item]))),
  divmod: ([x = null, y = null]) => ['//', '%'].map((operator) => arithmetic(operator, x, y)),
  repr: ([x = null]) => toText(x, true),
  type: ([x = null]) => PYTHON[typeName(x)] ?? null,
  isinstance: ([x = null, types = null]) => [types].flat().includes(PYTHON[typeName(x)]),
  zip: (args) => {
    const lists = args.map(itemsOf);
    const length = lists.length && Math.min(...lists.map((list) => list.length));
    return Array.from({ length }, (_, i) => lists.map((list) => list[i]));
  },
};

export function namespaceOf(table: Table): Namespace {
  return new Namespace((name) => (Object.hasOwn(table, name) ? table[name] : undefined));
}

export const BUILTINS = namespaceOf({
  ...MATH,
  ...PYTHON,
  math: namespaceOf(MATH),
  python: namespaceOf(PYTHON),
});

function joined(parts: readonly string[], glue: string): string {
  checkLength(parts.reduce((length, part) => length + part.length + glue.length, 0));
  return parts.join(glue);
}

function stripped(text: string, characters: Value = ' \t\n', left = true, right = true): string {
  let [from, to] = [0, text.length];
  const unwanted = new Set(toText(characters));
  while (left && from < to && unwanted.has(text[from])) from++;
  while (right && from < to && unwanted.has(text[to - 1])) to--;
  return text.slice(from, to);
}

function textMethods(text: string): Table {
  return {
    lower: () => text.toLowerCase(),
    upper: () => text.toUpperCase(),
    capitalize: () => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase(),
    isdigit: () => /^\d+$/.test(text),
    count: ([part = null]) => BigInt(text.split(toText(part)).length - 1),
    strip: ([characters]) => stripped(text, characters),
    lstrip: ([characters]) => stripped(text, characters, true, false),
    rstrip: ([characters]) => stripped(text, characters, false, true),
    split: ([glue = null]) => (glue === null ? text.split(/\s+/).filter(Boolean) : text.split(toText(glue))),
    startswith: ([head = null]) => [head].flat().some((one) => text.startsWith(toText(one))),
    endswith: ([tail = null]) => [tail].flat().some((one) => text.endsWith(toText(one))),
    find: ([part = null]) => BigInt(text.indexOf(toText(part))),
    replace: ([old = null, fresh = null]) => joined(text.split(toText(old)), toText(fresh)),
    join: ([items]) =>
      joined(
        itemsOf(items).map((item) => toText(item)),
        text,
      ),
  };
}

function listMethods(list: Value[]): Table {
  return {
    pop: ([at = -1n]) => {
      const [item] = list.splice(toFloat(at), 1);
      if (item === undefined) throw new ExpressionError('there is nothing to pop.');
      return item;
    },
    append: ([item = null]) => (checkLength(list.push(item)), null),
    count: ([item = null]) => BigInt(list.filter((other) => areEqual(item, other)).length),
    index: ([item = null]) => {
      const index = list.findIndex((other) => areEqual(item, other));
      if (index < 0) throw new ExpressionError(`${toText(item, true)} is not in the list.`);
      return BigInt(index);
    },
  };
}

function dictMethods(dict: Map<Value, Value>): Table {
  return {
    get: ([key = null, otherwise = null]) => (dict.has(key) ? (dict.get(key) as Value) : otherwise),
    keys: () => [...dict.keys()],
    values: () => [...dict.values()],
    items: () => [...dict],
    update: ([other], named) => {
      for (const [key, value] of [...(other instanceof Map ? other : []), ...named]) dict.set(key, value);
      return null;
    },
  };
}

/** `owner.name`: a method, a module's member, or an entry of what YAML gave. */
export function memberOf(owner: Value, name: string): Value {
  if (owner instanceof Map && owner.has(name)) return owner.get(name) as Value;
  const methods = (): Table => {
    if (typeof owner === 'string') return textMethods(owner);
    if (Array.isArray(owner)) return listMethods(owner);
    return owner instanceof Map ? dictMethods(owner) : {};
  };
  const found = (owner instanceof Namespace ? owner : namespaceOf(methods())).find(name);
  if (found !== undefined) return found;
  throw new ExpressionError(`".${name}" is not available here.`);
}
