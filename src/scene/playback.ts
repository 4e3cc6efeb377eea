import { wrapped } from '../engine/math/metric.ts';
import type { Motion } from '../engine/view/stage.ts';

/** Writes the row of `rows` at a share of the motion, blending the two waypoints round it. */
export function blendRows(
  { shares }: Motion,
  rows: Float32Array,
  share: number,
  out: Float32Array,
  periods: readonly number[] = [],
): void {
  const from = Math.max(
    0,
    shares.findLastIndex((reached) => reached <= share),
  );
  const to = Math.min(from + 1, shares.length - 1);
  const weight = shares[to] > shares[from] ? (share - shares[from]) / (shares[to] - shares[from]) : 0;
  const width = rows.length / shares.length;
  for (let i = 0; i < width; i++) {
    const [value, period] = [rows[from * width + i], periods[i] ?? 0];
    out[i] = wrapped(value + weight * wrapped(rows[to * width + i] - value, period), period);
  }
}
