import type { Relations } from './relations.ts';

/** The damped least-squares step Jᵀ(J·Jᵀ + λI)⁻¹·e, over some of the rows and some of the variables. */
export class DampedStep {
  /** J, with each row divided by its scale. */
  readonly jacobian: Float64Array;
  /** e: the change wanted of each row. */
  readonly wanted: Float64Array;
  /** Whether each row counts, and whether each variable may move. */
  readonly isActive: Uint8Array;
  readonly isMovable: Uint8Array;
  readonly step: Float64Array;

  /** The Cholesky factor, of which row i is kept from its first neighbour on: entry (i, j) is at `offsets[i] + j`. */
  private readonly factor: Float64Array;
  private readonly offsets: Int32Array;
  private readonly multipliers: Float64Array;

  constructor(
    private readonly relations: Relations,
    size: number,
  ) {
    const { count, columns, firstNeighbours } = relations;
    this.jacobian = new Float64Array(columns.length);
    this.wanted = new Float64Array(count);
    this.multipliers = new Float64Array(count);
    this.isActive = new Uint8Array(count);
    this.isMovable = new Uint8Array(size);
    this.step = new Float64Array(size);
    let length = 0;
    this.offsets = firstNeighbours.map((first, i) => (length += i - first + 1) - i - 1);
    this.factor = new Float64Array(length);
  }

  solve(damping: number): void {
    const { count, firstNeighbours } = this.relations;
    const { factor, offsets, multipliers, isActive } = this;
    for (let i = 0; i < count; i++) {
      if (isActive[i]) this.eliminate(i, damping);
    }
    this.step.fill(0);
    for (let i = count - 1; i >= 0; i--) {
      if (!isActive[i]) continue;
      const multiplier = multipliers[i] / factor[offsets[i] + i];
      for (let j = firstNeighbours[i]; j < i; j++) multipliers[j] -= factor[offsets[i] + j] * multiplier;
      this.addRow(i, multiplier);
    }
  }

  /** How much a row changes over the step, to first order. */
  change(row: number): number {
    const { starts, columns } = this.relations;
    const { jacobian, step } = this;
    let total = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) total += jacobian[at] * step[columns[at]];
    return total;
  }

  /** Factors row i and substitutes forwards. `step` holds the row meanwhile, spread out. */
  private eliminate(i: number, damping: number): void {
    const { firstNeighbours } = this.relations;
    const { factor, offsets, multipliers, isActive } = this;
    const first = firstNeighbours[i];
    const row = offsets[i];
    this.step.fill(0);
    this.addRow(i, 1);
    let diagonal = this.change(i) + damping;
    let rest = this.wanted[i];
    for (let j = first; j < i; j++) {
      factor[row + j] = 0;
      if (!isActive[j]) continue;
      let entry = this.change(j);
      for (let k = Math.max(first, firstNeighbours[j]); k < j; k++)
        entry -= factor[row + k] * factor[offsets[j] + k];
      entry /= factor[offsets[j] + j];
      factor[row + j] = entry;
      diagonal -= entry * entry;
      rest -= entry * multipliers[j];
    }
    factor[row + i] = Math.sqrt(Math.max(diagonal, damping));
    multipliers[i] = rest / factor[row + i];
  }

  private addRow(row: number, multiplier: number): void {
    const { starts, columns } = this.relations;
    const { jacobian, step, isMovable } = this;
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      if (isMovable[columns[at]]) step[columns[at]] += multiplier * jacobian[at];
    }
  }
}
