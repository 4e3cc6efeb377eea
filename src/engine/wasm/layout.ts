import { floatAt, quadAt, type Quad, type QuadSlot } from './quads.ts';
import { intAt, realAt, realsAt, type IntLike, type IntSlot, type RealSlot } from './values.ts';

/** A field of a record. Given the record's address it gives the slots; `offset` serves readers in JavaScript. */
export type Field<T> = ((base: IntLike) => T) & { readonly offset: number };

export function addressOf({ offset }: Field<unknown>, base: IntLike): IntLike {
  return typeof base === 'number' ? base + offset : base.add(offset);
}

/** Lays out the fields of a record, or of static memory, whose base address is 0. */
export class Layout {
  constructor(private end = 0) {}

  /** In bytes, and a multiple of 8 so that records can stand in a row. */
  get size(): number {
    return 8 * Math.ceil(this.end / 8);
  }

  /** Sets room aside and gives its offset. */
  reserve(bytes: number): number {
    const offset = bytes === 4 ? this.end : this.size;
    this.end = offset + bytes;
    return offset;
  }

  int(): Field<IntSlot> {
    return this.field(4, intAt);
  }

  real(): Field<RealSlot> {
    return this.field(8, realAt);
  }

  reals(count: number): Field<RealSlot[]> {
    return this.field(8 * count, (base, offset) => realsAt(base, count, offset));
  }

  /** A 32-bit float, which is read into all four lanes. */
  float(): Field<Quad> {
    return this.field(4, floatAt);
  }

  quad(): Field<QuadSlot> {
    return this.field(16, quadAt);
  }

  quads(count: number): Field<QuadSlot[]> {
    return this.field(16 * count, (base, offset) =>
      Array.from({ length: count }, (_, i) => quadAt(base, offset + 16 * i)),
    );
  }

  private field<T>(bytes: number, slots: (base: IntLike, offset: number) => T): Field<T> {
    const offset = this.reserve(bytes);
    return Object.assign((base: IntLike) => slots(base, offset), { offset });
  }
}
