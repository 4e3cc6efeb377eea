// Vectors of any length, in any kind of array. Sharing vectors.ts would slow it for the planners, which pass one kind.

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** `target += factor · source`. */
export function addScaled(target: number[] | Float64Array, factor: number, source: ArrayLike<number>): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** Scales to length 1 in place, and gives the length it had. A zero vector stays zero. */
export function normalise(vector: number[]): number {
  const length = Math.sqrt(dot(vector, vector));
  if (length) for (let i = 0; i < vector.length; i++) vector[i] /= length;
  return length;
}

/**
 * Gram–Schmidt with pivoting, in place: makes the first `count` rows an orthonormal basis of the rows' strongest
 * directions, and gives how many were longer than `tolerance`. `sides` undergoes the same row operations.
 */
export function orthonormalise(
  rows: number[][],
  count: number,
  tolerance: number,
  sides: number[] = [],
): number {
  for (let found = 0; found < count; found++) {
    let best = found;
    let most = 0;
    for (let i = found; i < rows.length; i++) {
      const squared = dot(rows[i], rows[i]);
      if (squared <= most) continue;
      best = i;
      most = squared;
    }
    if (!(most > tolerance ** 2)) return found;
    const row = rows[best];
    const side = sides[best] / normalise(row);
    rows[best] = rows[found];
    rows[found] = row;
    if (sides.length) [sides[best], sides[found]] = [sides[found], side];
    for (let i = found + 1; i < rows.length; i++) {
      const overlap = dot(rows[i], row);
      addScaled(rows[i], -overlap, row);
      if (sides.length) sides[i] -= overlap * side;
    }
  }
  return count;
}

/** The first of the items with the least score. There must be one. */
export function leastBy<T>(items: readonly T[], score: (item: T) => number): T {
  const scores = items.map((item) => score(item));
  return items[scores.reduce((best, value, i) => (value < scores[best] ? i : best), 0)];
}

/** Rows that lie end to end, as plain lists. */
export function toRows(values: Float64Array, width: number): number[][] {
  const rows: number[][] = [];
  for (let at = 0; at < values.length; at += width) {
    const row = new Array<number>(width);
    for (let i = 0; i < width; i++) row[i] = values[at + i];
    rows.push(row);
  }
  return rows;
}
