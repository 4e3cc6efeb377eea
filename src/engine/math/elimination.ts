/** Where the Cholesky factor of J·Jᵀ has non-zeros, with the rows of J reordered to keep them few. */
export interface Elimination {
  /** The row of J that is eliminated at each position. */
  readonly order: number[];
  /** For each position, the earlier positions at which its row of the factor is not zero, ascending. */
  readonly earlier: number[][];
}

/**
 * Minimum-degree ordering for a Jacobian whose rows touch the given columns.
 * Gives null if forming and factoring J·Jᵀ would take more than `budget` multiplications.
 */
export function planElimination(
  columnsOfRow: readonly (readonly number[])[],
  budget: number,
): Elimination | null {
  const rowsOfColumn: number[][] = [];
  columnsOfRow.forEach((columns, row) =>
    columns.forEach((column) => (rowsOfColumn[column] ??= []).push(row)),
  );
  const coupled = columnsOfRow.map(() => new Set<number>());
  const couple = (rows: readonly number[]): boolean => {
    budget -= (rows.length * (rows.length + 1)) / 2;
    if (budget < 0) return false;
    for (const a of rows) for (const b of rows) if (a !== b) coupled[a].add(b);
    return true;
  };
  if (!rowsOfColumn.every(couple)) return null;

  const remaining = new Set(columnsOfRow.keys());
  const order: number[] = [];
  const earlierOfRow = columnsOfRow.map((): number[] => []);
  // Among equals, the row that waits on the shortest chain goes first, so the processor can overlap the chains.
  const chainLengths = columnsOfRow.map(() => 0);
  const priority = (row: number): number => coupled[row].size * columnsOfRow.length + chainLengths[row];
  while (remaining.size) {
    let pivot = -1;
    for (const row of remaining) if (pivot < 0 || priority(row) < priority(pivot)) pivot = row;
    const others = [...coupled[pivot]];
    if (!couple(others)) return null;
    for (const row of others) {
      coupled[row].delete(pivot);
      chainLengths[row] = Math.max(chainLengths[row], chainLengths[pivot] + 1);
      earlierOfRow[row].push(order.length);
    }
    remaining.delete(pivot);
    order.push(pivot);
  }
  return { order, earlier: order.map((row) => earlierOfRow[row]) };
}
