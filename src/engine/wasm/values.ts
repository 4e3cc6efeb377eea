/**
 * Typed expressions of generated code: `a.mul(b).add(1)` computes nothing, it is the code that would.
 * An expression used twice is evaluated twice, so keep what is costly in a local.
 */
import { float, signed, unsigned, type Code } from './encoding.ts';

export type IntLike = Int | number;
export type RealLike = Real | number;

export const TYPE_CODES = { int: 0x7f, real: 0x7c, quad: 0x7b } as const;

export function int(value: IntLike): Int {
  return typeof value === 'number' ? new Int([0x41, signed(value | 0)]) : value;
}

export function real(value: RealLike): Real {
  return typeof value === 'number' ? new Real([0x44, float(value)]) : value;
}

/** A 32-bit integer: a count, an address, or a truth value (0 is false). */
// prettier-ignore
export class Int {
  readonly type = 'int';
  constructor(readonly code: Code) {}

  add(other: IntLike): Int { return this.with(other, 0x6a); }
  sub(other: IntLike): Int { return this.with(other, 0x6b); }
  mul(other: IntLike): Int { return this.with(other, 0x6c); }
  div(other: IntLike): Int { return this.with(other, 0x6e); }
  bitAnd(other: IntLike): Int { return this.with(other, 0x71); }
  bitOr(other: IntLike): Int { return this.with(other, 0x72); }
  bitXor(other: IntLike): Int { return this.with(other, 0x73); }
  shiftLeft(bits: IntLike): Int { return this.with(bits, 0x74); }
  shiftRight(bits: IntLike): Int { return this.with(bits, 0x76); }
  equals(other: IntLike): Int { return this.with(other, 0x46); }
  differs(other: IntLike): Int { return this.with(other, 0x47); }
  below(other: IntLike): Int { return this.with(other, 0x48); }
  above(other: IntLike): Int { return this.with(other, 0x4a); }
  trailingZeros(): Int { return new Int([this.code, 0x68]); }
  not(): Int { return new Int([this.code, 0x45]); }
  /** Short-circuits, like `&&`. */
  and(other: Int): Int { return new Int([this.code, 0x04, TYPE_CODES.int, other.code, 0x05, int(0).code, 0x0b]); }
  /** Short-circuits, like `||`. */
  or(other: Int): Int { return new Int([this.code, 0x04, TYPE_CODES.int, int(1).code, 0x05, other.code, 0x0b]); }
  /** Runs statements first. */
  after(statements: Code): Int { return new Int([statements, this.code]); }
  toReal(): Real { return new Real([this.code, 0xb7]); }

  private with(other: IntLike, opcode: number): Int { return new Int([this.code, int(other).code, opcode]); }
}

/** A double. Every comparison with NaN is false. */
// prettier-ignore
export class Real {
  readonly type = 'real';
  constructor(readonly code: Code) {}

  add(other: RealLike): Real { return new Real(this.with(other, 0xa0)); }
  sub(other: RealLike): Real { return new Real(this.with(other, 0xa1)); }
  mul(other: RealLike): Real { return new Real(this.with(other, 0xa2)); }
  div(other: RealLike): Real { return new Real(this.with(other, 0xa3)); }
  min(other: RealLike): Real { return new Real(this.with(other, 0xa4)); }
  max(other: RealLike): Real { return new Real(this.with(other, 0xa5)); }
  abs(): Real { return new Real([this.code, 0x99]); }
  neg(): Real { return new Real([this.code, 0x9a]); }
  ceil(): Real { return new Real([this.code, 0x9b]); }
  floor(): Real { return new Real([this.code, 0x9c]); }
  round(): Real { return new Real([this.code, 0x9e]); }
  sqrt(): Real { return new Real([this.code, 0x9f]); }
  square(): Real { return this.mul(this); }
  equals(other: RealLike): Int { return new Int(this.with(other, 0x61)); }
  below(other: RealLike): Int { return new Int(this.with(other, 0x63)); }
  above(other: RealLike): Int { return new Int(this.with(other, 0x64)); }
  atMost(other: RealLike): Int { return new Int(this.with(other, 0x65)); }
  atLeast(other: RealLike): Int { return new Int(this.with(other, 0x66)); }
  /** Truncates, and saturates instead of trapping. */
  toInt(): Int { return new Int([this.code, 0xfc, 0x02]); }

  private with(other: RealLike, opcode: number): Code { return [this.code, real(other).code, opcode]; }
}

/** How a local or a place in memory is read and written. */
export interface Storage {
  readonly read: Code;
  readonly before: Code;
  readonly after: Code;
  /** For memory: the distance in bytes from the base address. */
  readonly offset: number;
}

export class IntSlot extends Int {
  constructor(private readonly storage: Storage) {
    super(storage.read);
  }

  /** Where a static slot is in an `Int32Array` over the memory. */
  get index(): number {
    return this.storage.offset / 4;
  }

  set(value: IntLike): Code {
    return [this.storage.before, int(value).code, this.storage.after];
  }

  increase(by: IntLike = 1): Code {
    return this.set(this.add(by));
  }
}

export class RealSlot extends Real {
  constructor(private readonly storage: Storage) {
    super(storage.read);
  }

  /** Where a static slot is in a `Float64Array` over the memory. */
  get index(): number {
    return this.storage.offset / 8;
  }

  set(value: RealLike): Code {
    return [this.storage.before, real(value).code, this.storage.after];
  }

  increase(by: RealLike): Code {
    return this.set(this.add(by));
  }
}

export function localStorageAt(index: number): Storage {
  return { read: [0x20, unsigned(index)], before: [], after: [0x21, unsigned(index)], offset: NaN };
}

export function intAt(base: IntLike, offset = 0): IntSlot {
  const [before, where] = [int(base).code, unsigned(offset)];
  return new IntSlot({ read: [before, 0x28, 2, where], before, after: [0x36, 2, where], offset });
}

export function realAt(base: IntLike, offset = 0): RealSlot {
  const [before, where] = [int(base).code, unsigned(offset)];
  return new RealSlot({ read: [before, 0x2b, 3, where], before, after: [0x39, 3, where], offset });
}

export function realsAt(base: IntLike, count: number, offset = 0): RealSlot[] {
  return Array.from({ length: count }, (_, i) => realAt(base, offset + 8 * i));
}

/** Evaluates both sides, and so needs no branch. */
export function choose(condition: Int, whenTrue: RealLike, whenFalse: RealLike): Real {
  return new Real([real(whenTrue).code, real(whenFalse).code, condition.code, 0x1b]);
}

/** Combines as a balanced tree: the halves overlap in the processor, and nesting stays shallow. */
export function fold<T>(items: readonly T[], combine: (a: T, b: T) => T, empty: T): T {
  const span = (from: number, to: number): T => {
    const middle = (from + to) >> 1;
    return to - from === 1 ? items[from] : combine(span(from, middle), span(middle, to));
  };
  return items.length ? span(0, items.length) : empty;
}

export function sum(terms: readonly Real[]): Real {
  return fold(terms, (a, b) => a.add(b), ZERO);
}

export function dot(a: readonly Real[], b: readonly Real[]): Real {
  return sum(a.map((term, i) => term.mul(b[i])));
}

/** Without a branch, which is faster when all nearly always hold. */
export function all(conditions: readonly Int[]): Int {
  return fold(conditions, (a, b) => a.bitAnd(b), int(1));
}

const ZERO = real(0);
