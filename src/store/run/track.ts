import { HIDDEN, RECORD_HEADER, VERTEX_SIZE } from '../../worker/batch.ts';

const FIRST_CAPACITY = 1024;

/** `values`, or a longer copy of it with `filler` at the end, so that it holds `length` numbers. */
export function withRoom(values: Float32Array, length: number, filler = 0): Float32Array {
  if (length <= values.length) return values;
  let capacity = values.length;
  while (capacity < length) capacity *= 2;
  const longer = new Float32Array(capacity);
  longer.set(values);
  return filler ? longer.fill(filler, values.length) : longer;
}

/** One journal of a run, and the vertices that it amounts to at some tick. The scene draws `vertices`. */
export class Track {
  readonly slotSize: number;
  /** Replaced when it grows. */
  vertices: Float32Array;
  /** The number of slots in use at the current tick. */
  count = 0;

  private journal: Float32Array = new Float32Array(FIRST_CAPACITY);
  private length = 0;
  private applied = 0;
  private firstChanged = Infinity;
  private lastChanged = -1;

  constructor(verticesPerSlot: number) {
    this.slotSize = verticesPerSlot * VERTEX_SIZE;
    this.vertices = new Float32Array(FIRST_CAPACITY * this.slotSize).fill(HIDDEN);
  }

  append(records: Float32Array): void {
    this.journal = withRoom(this.journal, this.length + records.length);
    this.journal.set(records, this.length);
    this.length += records.length;
  }

  /** Shows the records before `tick`. The cost is that of the records passed, in either direction. */
  seek(tick: number): void {
    const size = RECORD_HEADER + this.slotSize;
    for (; this.applied < this.length && this.journal[this.applied] < tick; this.applied += size) {
      this.swap(this.applied);
    }
    while (this.applied > 0 && this.journal[this.applied - size] >= tick) this.swap((this.applied -= size));
    while (this.count > 0 && this.groupOf(this.count - 1) === HIDDEN) this.count--;
  }

  groupOf(slot: number): number {
    return this.vertices[slot * this.slotSize + VERTEX_SIZE - 1];
  }

  /** The span of `vertices` that changed since the last call, as start and length. */
  takeChange(): readonly [number, number] | null {
    const slots = this.lastChanged + 1 - this.firstChanged;
    const change = slots > 0 ? ([this.firstChanged * this.slotSize, slots * this.slotSize] as const) : null;
    [this.firstChanged, this.lastChanged] = [Infinity, -1];
    return change;
  }

  /** Exchanges a record with its slot, which applies the record the first time and undoes it the second. */
  private swap(record: number): void {
    const { journal, slotSize } = this;
    const slot = journal[record + 1];
    const vertices = (this.vertices = withRoom(this.vertices, (slot + 1) * slotSize, HIDDEN));
    for (let i = slot * slotSize, j = record + RECORD_HEADER, end = i + slotSize; i < end; i++, j++) {
      const value = vertices[i];
      vertices[i] = journal[j];
      journal[j] = value;
    }
    if (slot < this.firstChanged) this.firstChanged = slot;
    if (slot > this.lastChanged) this.lastChanged = slot;
    this.count = Math.max(this.count, slot + 1);
  }
}
