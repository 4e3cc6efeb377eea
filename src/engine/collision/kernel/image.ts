import type { Pose } from '../../math/pose.ts';
import type { Field } from '../../wasm/layout.ts';
import type { Quad } from '../../wasm/quads.ts';
import type { Int, Real } from '../../wasm/values.ts';
import { HEADER } from './records.ts';

/** A problem's part of the kernel's memory, written outside it. Addresses are the kernel's. */
export class Image {
  end = HEADER.bytes;
  private ints: Int32Array;
  private floats: Float32Array;
  private reals: Float64Array;

  constructor(private buffer = new ArrayBuffer(1 << 13)) {
    [this.ints, this.floats, this.reals] = viewsOf(buffer);
  }

  /** With room to go on writing. */
  copy(): Image {
    const copy = new Image(this.buffer.slice(0));
    copy.end = this.end;
    return copy;
  }

  /** From an address on. */
  bytes(from: number): Uint8Array {
    return new Uint8Array(this.buffer, from, this.end - from);
  }

  /** Gives the address of this many zeros. */
  allocate(bytes: number): number {
    const address = this.end;
    this.end += 16 * Math.ceil(bytes / 16);
    if (this.end > this.buffer.byteLength) {
      const old = this.ints;
      [this.ints, this.floats, this.reals] = viewsOf((this.buffer = new ArrayBuffer(2 * this.end)));
      this.ints.set(old);
    }
    return address;
  }

  int(address: number, field: Field<Int>, value: number): void {
    this.intAt(address + field.offset, value);
  }

  intAt(address: number, value: number): void {
    this.ints[address >> 2] = value;
  }

  real(address: number, field: Field<Real>, value: number): void {
    this.reals[(address + field.offset) >> 3] = value;
  }

  /** `index` counts floats from the field's start. */
  float(address: number, field: Field<Quad | Quad[]>, value: number, index = 0): void {
    this.floatAt(address + field.offset + 4 * index, value);
  }

  floatAt(address: number, value: number): void {
    this.floats[address >> 2] = value;
  }

  vector(address: number, field: Field<Quad>, vector: ArrayLike<number>): void {
    for (let i = 0; i < 3; i++) this.float(address, field, vector[i], i);
  }

  /** Puts a vector into one lane of three quads. */
  lane(address: number, field: Field<Quad[]>, lane: number, vector: ArrayLike<number>): void {
    for (let i = 0; i < 3; i++) this.float(address, field, vector[i], 4 * i + lane);
  }

  pose(address: number, field: Field<Quad[]>, pose: Pose | Float64Array): void {
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++)
        this.float(address, field, pose[3 * row + column], 4 * column + row);
      this.float(address, field, pose[9 + row], 12 + row);
    }
  }
}

function viewsOf(buffer: ArrayBuffer): [Int32Array, Float32Array, Float64Array] {
  return [new Int32Array(buffer), new Float32Array(buffer), new Float64Array(buffer)];
}
