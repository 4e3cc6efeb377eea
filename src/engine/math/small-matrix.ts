// Dense matrices of a dozen rows or so, stored row by row, for loops in which ml-matrix would allocate.

/** out = a·b, where a has `rows` rows and `inner` columns. `out` must be neither of them. */
export function multiply(
  out: Float64Array,
  a: Float64Array,
  b: Float64Array,
  rows: number,
  inner: number,
): void {
  const columns = b.length / inner;
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      let total = 0;
      for (let k = 0; k < inner; k++) total += a[i * inner + k] * b[k * columns + j];
      out[i * columns + j] = total;
    }
  }
}

/** The lower triangle of L with L·Lᵀ = matrix, written at `at`. False unless the matrix is positive definite. */
export function cholesky(out: Float64Array, at: number, matrix: Float64Array, size: number): boolean {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i * size + j];
      for (let k = 0; k < j; k++) rest -= out[at + i * size + k] * out[at + j * size + k];
      if (j < i) out[at + i * size + j] = rest / out[at + j * size + j];
      else if (rest > 0) out[at + i * size + i] = Math.sqrt(rest);
      else return false;
    }
  }
  return true;
}

/** x ← L⁻¹ x. */
export function solveLower(x: Float64Array, lower: Float64Array, at: number): void {
  const size = x.length;
  for (let i = 0; i < size; i++) {
    let rest = x[i];
    for (let k = 0; k < i; k++) rest -= lower[at + i * size + k] * x[k];
    x[i] = rest / lower[at + i * size + i];
  }
}

/** x ← L⁻ᵀ x. */
export function solveUpper(x: Float64Array, lower: Float64Array, at: number): void {
  const size = x.length;
  for (let i = size - 1; i >= 0; i--) {
    let rest = x[i];
    for (let k = i + 1; k < size; k++) rest -= lower[at + k * size + i] * x[k];
    x[i] = rest / lower[at + i * size + i];
  }
}
