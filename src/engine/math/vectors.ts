/** Over the length of `a`, with `b` read from `offset`. */
export function dot(a: Float64Array, b: Float64Array, offset = 0): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[offset + i];
  return total;
}

export function norm(a: Float64Array): number {
  return Math.sqrt(dot(a, a));
}

/** `out += factor · b`, with `b` read from `offset`. */
export function addScaled(out: Float64Array, factor: number, b: Float64Array, offset = 0): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * b[offset + i];
}

export function scale(out: Float64Array, factor: number): void {
  for (let i = 0; i < out.length; i++) out[i] *= factor;
}

/** Fills `out` from `source`. For short vectors a loop is faster than `set`. */
export function copy(out: Float64Array, source: Float64Array, offset = 0): void {
  for (let i = 0; i < out.length; i++) out[i] = source[offset + i];
}
