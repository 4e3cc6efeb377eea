import { unsigned, type Code } from './encoding.ts';
import { Int, int, Real, real, type IntLike, type RealLike, type Storage } from './values.ts';

const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
const DEMOTE = 0xb6;
const PROMOTE = 0xbb;

type Lanes = readonly [number, number, number, number];

/**
 * Four 32-bit floats that are worked on at once (f32x4): one number of four things, or x, y, z and a zero.
 * A comparison gives a mask, whose lanes have all bits set or none.
 */
// prettier-ignore
export class Quad {
  readonly type = 'quad';
  constructor(readonly code: Code) {}

  static of(value: RealLike): Quad {
    if (typeof value !== 'number') return new Quad([value.code, DEMOTE, simd(0x13)]);
    const bytes = new DataView(new ArrayBuffer(4));
    bytes.setFloat32(0, value, true);
    return new Quad([0x43, [...new Uint8Array(bytes.buffer)], simd(0x13)]);
  }

  add(other: Quad): Quad { return this.with(other, 0xe4); }
  sub(other: Quad): Quad { return this.with(other, 0xe5); }
  mul(other: Quad): Quad { return this.with(other, 0xe6); }
  div(other: Quad): Quad { return this.with(other, 0xe7); }
  /** Where either is NaN, `min` and `max` keep this one. That makes each a single instruction. */
  min(other: Quad): Quad { return this.with(other, 0xea); }
  max(other: Quad): Quad { return this.with(other, 0xeb); }
  abs(): Quad { return new Quad([this.code, simd(0xe0)]); }
  neg(): Quad { return new Quad([this.code, simd(0xe1)]); }
  sqrt(): Quad { return new Quad([this.code, simd(0xe3)]); }
  square(): Quad { return this.mul(this); }
  equals(other: Quad): Quad { return this.with(other, 0x41); }
  below(other: Quad): Quad { return this.with(other, 0x43); }
  above(other: Quad): Quad { return this.with(other, 0x44); }
  and(other: Quad): Quad { return this.with(other, 0x4e); }
  /** Of a mask. */
  choose(whenSet: Quad, otherwise: Quad): Quad { return new Quad([whenSet.code, otherwise.code, this.code, simd(0x52)]); }
  /** Of a mask: a bit for each lane. */
  bits(): Int { return new Int([this.code, simd(0xa4)]); }
  /** One lane in all four. */
  lane(index: number): Quad { return this.shuffle([index, index, index, index]); }
  first(): Real { return new Real([this.code, simd(0x1f), 0, PROMOTE]); }

  /** Lanes 4 to 7 are the other's. */
  shuffle(lanes: Lanes, other: Quad = this): Quad {
    return new Quad([this.code, other.code, simd(0x0d), lanes.map((lane) => [0, 1, 2, 3].map((byte) => 4 * lane + byte))]);
  }

  private with(other: Quad, opcode: number): Quad { return new Quad([this.code, other.code, simd(opcode)]); }
}

export class QuadSlot extends Quad {
  /** In memory, `laneAt` reads one lane by itself, which is cheaper than a shuffle. */
  constructor(
    private readonly storage: Storage,
    private readonly laneAt?: (index: number) => Quad,
  ) {
    super(storage.read);
  }

  set(value: Quad): Code {
    return [this.storage.before, value.code, this.storage.after];
  }

  override lane(index: number): Quad {
    return this.laneAt?.(index) ?? super.lane(index);
  }
}

export function quadAt(base: IntLike, offset = 0): QuadSlot {
  const [before, where] = [int(base).code, unsigned(offset)];
  const storage = { read: [before, simd(0x00), 2, where], before, after: [simd(0x0b), 2, where], offset };
  return new QuadSlot(storage, (index) => floatAt(base, offset + 4 * index));
}

/** One float of memory, in all four lanes. */
export function floatAt(base: IntLike, offset = 0): Quad {
  return new Quad([int(base).code, simd(0x09), 2, unsigned(offset)]);
}

export function storeFloat(base: IntLike, offset: number, value: RealLike): Code {
  return [int(base).code, real(value).code, DEMOTE, 0x38, 2, unsigned(offset)];
}

/** Combines the four lanes of a local, and leaves the outcome in each. */
export function acrossLanes(local: QuadSlot, operation: 'add' | 'min' | 'max'): Quad {
  const pairs = local.set(local[operation](local.shuffle([1, 0, 3, 2])));
  return new Quad([pairs, local[operation](local.shuffle([2, 3, 0, 1])).code]);
}
