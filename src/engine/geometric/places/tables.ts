import type { Code } from '../../wasm/encoding.ts';
import { FIXED_MEMORIES } from '../../wasm/memory-pool.ts';
import { ModuleBuilder } from '../../wasm/module.ts';
import { forEach } from '../../wasm/statements.ts';
import { int, intAt, realAt, type IntLike, type IntSlot, type RealSlot } from '../../wasm/values.ts';

/** An array in static memory. Given an index it gives the slot; `offset` and `count` serve JavaScript. */
export type Table<Slot> = ((index: IntLike) => Slot) & { readonly offset: number; readonly count: number };

/** Goes over the whole numbers from `first` up to `end`. */
export function forRange(counter: IntSlot, first: IntLike, end: IntLike, body: Code): Code {
  return forEach(counter, first, end, 1, body);
}

/** The memory that the parts of a descent share. Its loops read J's pattern as data, so the code stays short. */
export class Tables {
  readonly firstAddress = FIXED_MEMORIES.firstAddress();
  readonly module = new ModuleBuilder(this.firstAddress);
  /** The entries of row i of J are those from `starts(i)` up to `starts(i + 1)`. */
  readonly starts: Table<IntSlot>;
  readonly columns: Table<IntSlot>;
  /** For each row, the first that shares a variable with it: the envelope of J·Jᵀ. */
  readonly firstNeighbours: Table<IntSlot>;
  /** A state, then data. */
  readonly inputs: Table<RealSlot>;
  /** The rows and the entries of J at `inputs`. */
  readonly values: Table<RealSlot>;
  readonly entries: Table<RealSlot>;

  constructor(
    readonly size: number,
    dataCount: number,
    readonly rowCount: number,
    entryCount: number,
  ) {
    this.starts = this.ints(rowCount + 1);
    this.columns = this.ints(entryCount);
    this.firstNeighbours = this.ints(rowCount);
    this.inputs = this.reals(size + dataCount);
    this.values = this.reals(rowCount);
    this.entries = this.reals(entryCount);
  }

  ints(count: number): Table<IntSlot> {
    const offset = this.module.statics.reserve(4 * count);
    return Object.assign((index: IntLike) => intAt(int(index).shiftLeft(2), offset), { offset, count });
  }

  reals(count: number): Table<RealSlot> {
    const offset = this.module.statics.reserve(8 * count);
    return Object.assign((index: IntLike) => realAt(int(index).shiftLeft(3), offset), { offset, count });
  }

  /** Goes over the entries of a row of J. */
  forEntries(at: IntSlot, row: IntSlot, body: Code): Code {
    return forRange(at, this.starts(row), this.starts(row.add(1)), body);
  }
}
