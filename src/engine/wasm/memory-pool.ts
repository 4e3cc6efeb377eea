import { Memory } from './memory.ts';

/** The room for statics in each shared memory. */
const SHARED_BYTES = 2 ** 20;
/** A module whose statics take no more than this always finds room. */
const SURE_ROOM = SHARED_BYTES / 4;
/** A memory whose scratch space has grown past this takes no more modules, so that it can be freed. */
const LARGEST_SHARED_BYTES = 16 * 2 ** 20;
const ALIGNMENT = 16;

export interface Placement {
  readonly memory: Memory;
  /** From here on the memory is scratch space, which other modules may overwrite between calls. */
  readonly firstFreeAddress: number;
}

/**
 * Lays the statics of many small modules side by side in one memory. A memory takes gigabytes of addresses however
 * small it is, and a browser has room for about 120.
 */
export class MemoryPool {
  private memory: Memory | undefined;
  private next = ALIGNMENT;

  /** Where the statics of the next module should begin. */
  firstAddress(): number {
    const isFull = this.next > SHARED_BYTES - SURE_ROOM;
    if (isFull || (this.memory?.reals.byteLength ?? 0) > LARGEST_SHARED_BYTES)
      [this.memory, this.next] = [undefined, ALIGNMENT];
    return this.next;
  }

  /** A memory in which these addresses are unused: the shared one if they fit, or else a new one. */
  place(first: number, end: number): Placement {
    if (first < this.next || end > SHARED_BYTES) return { memory: new Memory(end), firstFreeAddress: end };
    this.memory ??= new Memory(SHARED_BYTES);
    this.next = ALIGNMENT * Math.ceil(end / ALIGNMENT);
    return { memory: this.memory, firstFreeAddress: SHARED_BYTES };
  }
}

/** For modules that use no scratch space. Its memories never grow, so views of them stay valid. */
export const FIXED_MEMORIES = new MemoryPool();
