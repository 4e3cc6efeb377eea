import { unsigned, type Code } from './encoding.ts';
import { Quad, type QuadSlot } from './quads.ts';
import { int, real, type IntLike, type RealLike } from './values.ts';

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];

/** Two doubles that are worked on at once (f64x2). */
// prettier-ignore
export class Pair {
  constructor(readonly code: Code) {}

  static of(value: RealLike): Pair { return new Pair([real(value).code, simd(0x14)]); }
  static at(base: IntLike, offset: number): Pair { return new Pair([int(base).code, simd(0x00), 3, unsigned(offset)]); }

  add(other: Pair): Pair { return new Pair([this.code, other.code, simd(0xf0)]); }
  sub(other: Pair): Pair { return new Pair([this.code, other.code, simd(0xf1)]); }
  mul(other: Pair): Pair { return new Pair([this.code, other.code, simd(0xf2)]); }
  square(): Pair { return this.mul(this); }
  floor(): Pair { return new Pair([this.code, simd(0x75)]); }
  round(): Pair { return new Pair([this.code, simd(0x94)]); }
  storeAt(base: IntLike, offset: number): Code { return [int(base).code, this.code, simd(0x0b), 3, unsigned(offset)]; }
}

/** A local holds sixteen bytes, whichever way they are read. */
export class PairSlot extends Pair {
  constructor(private readonly local: QuadSlot) {
    super(local.code);
  }

  set(value: Pair): Code {
    return this.local.set(new Quad(value.code));
  }
}
