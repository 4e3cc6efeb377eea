const PAGE_BYTES = 65536;

/** With this, Node checks bounds in code and sets aside no more addresses than there is room for. */
export const SMALL_RESERVATIONS_FLAG = '--disable-wasm-trap-handler';

/** The system has no room for another WebAssembly memory, or for a larger one. */
export class MemoryError extends RangeError {
  override readonly name = 'MemoryError';
}

function allocate(bytes: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  } catch (cause) {
    throw new MemoryError(
      'There is no room for another WebAssembly memory: each takes up to 10 GB of address space, and a large ' +
        'problem holds a few. Let go of problems that are no longer needed, and use withEnds to ask one problem many ' +
        `queries. Under ulimit -v, raise the limit or start Node with ${SMALL_RESERVATIONS_FLAG}.`,
      { cause },
    );
  }
}

/** A WebAssembly memory with views that stay valid, because only `reserve` grows it. */
export class Memory {
  readonly raw: WebAssembly.Memory;
  reals: Float64Array;
  ints: Int32Array;

  constructor(bytes: number) {
    this.raw = allocate(bytes);
    this.reals = new Float64Array(this.raw.buffer);
    this.ints = new Int32Array(this.raw.buffer);
  }

  /** Makes every address below `bytes` usable. Views taken earlier are void afterwards. */
  reserve(bytes: number): void {
    const size = this.reals.length * 8;
    if (bytes <= size) return;
    try {
      this.raw.grow(Math.ceil(Math.max(bytes - size, size / 2) / PAGE_BYTES));
    } catch (cause) {
      const wanted = `${Math.ceil(bytes / 2 ** 20)} MB`;
      throw new MemoryError(
        `The system has no room for ${wanted} of WebAssembly memory. Set a lower memory limit.`,
        { cause },
      );
    }
    this.reals = new Float64Array(this.raw.buffer);
    this.ints = new Int32Array(this.raw.buffer);
  }
}
