import { pow } from '../../math/elementary.ts';
import {
  areEqual,
  bounded,
  checkLength,
  ExpressionError,
  isNumeric,
  itemsOf,
  toFloat,
  toText,
  typeName,
  type Value,
} from './values.ts';

const LARGEST_INT_POWER = 128n;

/** Whole powers by multiplying, which is exact where Python's are. */
export function power(base: number, exponent: number): number {
  if (exponent === 0.5) return Math.sqrt(base);
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 22) return pow(base, exponent);
  let product = 1;
  for (let i = 0; i < Math.abs(exponent); i++) product *= base;
  return exponent < 0 ? 1 / product : product;
}

function onInts(operator: string, a: bigint, b: bigint): Value | undefined {
  const remainder = (): bigint => ((a % b) + b) % b;
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (operator === '%') return remainder();
  if (operator === '//') return (a - remainder()) / b;
  if (operator !== '**' || b < 0n || b > LARGEST_INT_POWER) return undefined;
  return Array.from({ length: Number(b) }).reduce((product: bigint) => bounded(product * a), 1n);
}

function onFloats(operator: string, a: number, b: number): number {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  if (operator === '*') return a * b;
  if (operator === '/') return a / b;
  if (operator === '**') return power(a, b);
  const remainder = a % b && a < 0 !== b < 0 ? (a % b) + b : a % b;
  return operator === '%' ? remainder : Math.round((a - remainder) / b);
}

/** `'%02d' % 3`, with the conversions s, d, i and f. */
function formatted(template: string, values: Value[]): string {
  let length = 0;
  return template.replace(/%(0?)(\d{0,2})(?:\.(\d{1,2}))?([sdif%])/g, (_, zero, width, digits, kind) => {
    if (kind === '%') return '%';
    const value = values.shift();
    if (value === undefined) throw new ExpressionError('there are too few values for the format.');
    const asNumber = (): string =>
      kind === 'f' ? toFloat(value).toFixed(Number(digits ?? 6)) : String(Math.trunc(toFloat(value)));
    const text = (kind === 's' ? toText(value) : asNumber()).padStart(Number(width), zero || ' ');
    checkLength((length += text.length));
    return text;
  });
}

function onSequences(operator: string, a: Value, b: Value): Value | undefined {
  if (operator === '+' && typeof a === 'string' && typeof b === 'string') return a + b;
  if (operator === '+' && Array.isArray(a) && Array.isArray(b)) return [...a, ...b];
  if (operator === '%' && typeof a === 'string') return formatted(a, Array.isArray(b) ? [...b] : [b]);
  const [sequence, count] = typeof a === 'bigint' ? [b, a] : [a, b];
  if (operator !== '*' || typeof count !== 'bigint') return undefined;
  if (typeof sequence !== 'string' && !Array.isArray(sequence)) return undefined;
  const times = sequence.length && Math.max(0, Number(count));
  checkLength(sequence.length * times);
  return typeof sequence === 'string'
    ? sequence.repeat(times)
    : Array.from({ length: times }, () => sequence).flat();
}

export function arithmetic(operator: string, a: Value, b: Value): Value {
  if (!isNumeric(a) || !isNumeric(b)) {
    const joined = onSequences(operator, a, b);
    if (joined !== undefined) return bounded(joined);
    throw new ExpressionError(`${operator} does not apply to ${typeName(a)} and ${typeName(b)}.`);
  }
  if (/^[/%]/.test(operator) && !Number(b)) throw new ExpressionError('this divides by zero.');
  const whole =
    typeof a !== 'number' && typeof b !== 'number' ? onInts(operator, BigInt(a), BigInt(b)) : undefined;
  return bounded(whole ?? onFloats(operator, Number(a), Number(b)));
}

/** Negative if a comes first. */
export function order(a: Value, b: Value): number {
  const [x, y] = typeof a === 'string' && typeof b === 'string' ? [a, b] : [toFloat(a), toFloat(b)];
  return x < y ? -1 : x > y ? 1 : x === y ? 0 : NaN;
}

export function compare(operator: string, a: Value, b: Value): boolean {
  if (operator === '==' || operator === 'is') return areEqual(a, b);
  if (operator === '!=' || operator === 'is not') return !areEqual(a, b);
  if (operator === 'not in') return !compare('in', a, b);
  if (operator === 'in')
    return typeof b === 'string' ? b.includes(toText(a)) : itemsOf(b).some((item) => areEqual(a, item));
  const sign = order(a, b);
  return (operator.includes('=') && sign === 0) || (operator[0] === '<' ? sign < 0 : sign > 0);
}

export function itemAt(owner: Value, key: Value): Value {
  const found =
    owner instanceof Map ? owner.get(key) : (Array.isArray(owner) ? owner : itemsOf(owner)).at(toFloat(key));
  if (found !== undefined) return found;
  throw new ExpressionError(`the ${typeName(owner)} has no entry ${toText(key, true)}.`);
}

export function sliceOf(owner: Value, [from, to, stride]: readonly Value[]): Value {
  const step = toFloat(stride ?? 1n);
  if (!step) throw new ExpressionError('the step of a slice is zero.');
  // Backwards, position i is −1 − i of the reversed list.
  const [low, high] = [from, to].map((end) =>
    end === null ? undefined : step > 0 ? toFloat(end) : -1 - toFloat(end),
  );
  const all = step > 0 ? itemsOf(owner) : itemsOf(owner).reverse();
  const items = all.slice(low, high).filter((_, i) => i % step === 0);
  return typeof owner === 'string' ? items.join('') : items;
}
