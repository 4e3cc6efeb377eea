import { acos, asin, atan, atan2, cos, exp, log, pow, sin, tan } from '../math/elementary.ts';

/** What each operation of a formula graph means. A condition is 1 when true and 0 when false. */
export const OPERATIONS = {
  neg: (a: number) => -a,
  square: (a: number) => a * a,
  sqrt: Math.sqrt,
  abs: Math.abs,
  floor: Math.floor,
  sin,
  cos,
  tan,
  asin,
  acos,
  atan,
  exp,
  log,
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
  pow,
  atan2,
  min: (a: number, b: number) => Math.min(a, b),
  max: (a: number, b: number) => Math.max(a, b),
  less: (a: number, b: number) => Number(a < b),
  lessOrEqual: (a: number, b: number) => Number(a <= b),
  and: (a: number, b: number) => a & b,
  or: (a: number, b: number) => a | b,
  not: (a: number) => 1 - a,
  select: (condition: number, a: number, b: number) => (condition ? a : b),
} satisfies Record<string, (a: number, b: number, c: number) => number>;

export type Operation = keyof typeof OPERATIONS;

const CONDITIONS: ReadonlySet<string> = new Set(['less', 'lessOrEqual', 'and', 'or', 'not']);

export function yieldsCondition(operation: string): boolean {
  return CONDITIONS.has(operation);
}

export function operate(operation: Operation, values: readonly number[]): number {
  const meaning: (a: number, b: number, c: number) => number = OPERATIONS[operation];
  return meaning(values[0], values[1], values[2]);
}
