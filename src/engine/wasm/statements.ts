/** Control flow of generated code. A statement is `Code`, and an array of statements is a statement. */
import type { Code } from './encoding.ts';
import type { Quad } from './quads.ts';
import { int, type Int, type IntLike, type IntSlot, type Real, type RealSlot } from './values.ts';

const NO_RESULT = 0x40;
const END = 0x0b;

export function when(condition: Int, then: Code, otherwise?: Code): Code {
  return [condition.code, 0x04, NO_RESULT, then, otherwise === undefined ? [] : [0x05, otherwise], END];
}

export function unless(condition: Int, then: Code): Code {
  return when(condition.not(), then);
}

export function loopWhile(condition: Int, body: Code): Code {
  return [0x03, NO_RESULT, when(condition, [body, 0x0c, 1]), END];
}

/** Ends only through `give`. */
export function forever(body: Code): Code {
  return [0x03, NO_RESULT, body, 0x0c, 0, END, 0x00];
}

export function repeat(counter: IntSlot, times: IntLike, body: Code): Code {
  return [counter.set(0), loopWhile(counter.below(times), [body, counter.increase()])];
}

/** Goes over records that stand in a row. */
export function forEach(record: IntSlot, first: IntLike, end: IntLike, bytes: number, body: Code): Code {
  return [record.set(first), loopWhile(record.below(end), [body, record.increase(bytes)])];
}

/** Goes over the numbers of the bits that are set, and clears them. */
export function forEachBit(number: IntSlot, bits: IntSlot, body: Code): Code {
  return loopWhile(bits, [number.set(bits.trailingZeros()), bits.set(bits.bitAnd(bits.sub(1))), body]);
}

/** Returns a value. A plain number is an integer. */
export function give(value: IntLike | Real | Quad): Code {
  return [(typeof value === 'number' ? int(value) : value).code, 0x0f];
}

/** Returns from a function without a result. */
export const LEAVE: Code = [0x0f];

export function assign(targets: readonly RealSlot[], valueAt: (index: number) => Real): Code[] {
  return targets.map((target, i) => target.set(valueAt(i)));
}

export function copyBytes(to: IntLike, from: IntLike, count: IntLike): Code {
  return [int(to).code, int(from).code, int(count).code, 0xfc, 0x0a, 0, 0];
}

export function clearBytes(from: IntLike, count: IntLike): Code {
  return [int(from).code, int(0).code, int(count).code, 0xfc, 0x0b, 0];
}
