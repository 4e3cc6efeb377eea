type NumberArray = Float64Array | Float32Array | Int32Array | Uint8Array;

/** The array itself if it holds `length` values, or else a copy of at least twice the size. */
export function grown<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const Type = array.constructor as new (length: number) => T;
  const larger = new Type(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** Room for rows wider than this is made only as they come. */
const WIDE_ROW = 1000;

/** Vectors of one width, end to end in one growing array. `data` is replaced when it grows. */
export class Rows {
  data: Float64Array;
  count = 0;

  constructor(readonly width: number) {
    this.data = new Float64Array(width > WIDE_ROW ? width : 16 * width);
  }

  /** Takes the array as its own. */
  static of(data: Float64Array, width: number): Rows {
    const rows = new Rows(width);
    rows.data = data;
    rows.count = data.length / width;
    return rows;
  }

  /** Appends `width` values from `source`, starting at `offset`, and gives the new row's index. */
  add(source: ArrayLike<number>, offset = 0): number {
    const { width } = this;
    const at = this.count * width;
    if (at + width > this.data.length) this.data = grown(this.data, at + width);
    for (let i = 0; i < width; i++) this.data[at + i] = source[offset + i];
    return this.count++;
  }

  read(row: number, out: Float64Array): Float64Array {
    const { width, data } = this;
    for (let i = 0; i < width; i++) out[i] = data[row * width + i];
    return out;
  }

  write(row: number, values: Float64Array): void {
    const { width, data } = this;
    for (let i = 0; i < width; i++) data[row * width + i] = values[i];
  }

  /** The rows in use. It is a view, valid until the next `add`. */
  filled(): Float64Array {
    return this.data.subarray(0, this.count * this.width);
  }
}
