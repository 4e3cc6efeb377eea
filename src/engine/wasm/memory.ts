const PAGE_BYTES = 65536;

/** A WebAssembly memory with views that stay valid, because only `reserve` grows it. */
export class Memory {
  readonly raw: WebAssembly.Memory;
  reals: Float64Array;
  ints: Int32Array;

  constructor(bytes: number) {
    this.raw = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
    this.reals = new Float64Array(this.raw.buffer);
    this.ints = new Int32Array(this.raw.buffer);
  }

  /** Makes every address below `bytes` usable. Views taken earlier are void afterwards. */
  reserve(bytes: number): void {
    const size = this.reals.length * 8;
    if (bytes <= size) return;
    this.raw.grow(Math.ceil(Math.max(bytes - size, size / 2) / PAGE_BYTES));
    this.reals = new Float64Array(this.raw.buffer);
    this.ints = new Int32Array(this.raw.buffer);
  }
}
