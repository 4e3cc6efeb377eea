import { roundTo } from '../format.ts';

export interface Axis {
  readonly ticks: readonly number[];
  /** From 0 at the first tick to 1 at the last. */
  share(value: number): number;
}

/** Values that span more than this factor get a logarithmic axis. */
const LINEAR_SPAN = 30;

function multiples(low: number, high: number, step: number): number[] {
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  return Array.from({ length: Math.max(1, last - first) + 1 }, (_, i) => roundTo((first + i) * step, 12));
}

/** Round ticks that enclose the values. */
export function axisFor(values: readonly number[]): Axis {
  if (!values.length) return { ticks: [], share: () => 0 };
  const high = Math.max(...values);
  const least = Math.min(...values.filter((value) => value > 0), high);
  if (high > LINEAR_SPAN * least) {
    const powers = multiples(Math.log10(least), Math.log10(high), 1);
    return {
      ticks: powers.map((power) => roundTo(10 ** power, 1)),
      share: (value) => Math.max(0, (Math.log10(value) - powers[0]) / (powers.length - 1)),
    };
  }
  const low = Math.min(...values);
  return linearAxis(low, high, 4);
}

/** Round ticks that enclose a span in about `count` steps at most. */
export function linearAxis(low: number, high: number, count: number): Axis {
  const rough = Math.max(high - low, Math.abs(high) / 1000) / count || 1;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const ticks = multiples(low, high, step);
  return { ticks, share: (value) => (value - ticks[0]) / (step * (ticks.length - 1)) };
}

/** An axis that ends exactly at its data, so that a share of it is a share of the data. */
export function tightAxis(low: number, given: number, count: number, logarithmic: boolean): Axis {
  const place = logarithmic ? Math.log10 : Number;
  const [from, to] = [place(low), given > low ? place(given) : place(low) + 1];
  const share = (value: number): number => (place(value) - from) / (to - from);
  const ticks = logarithmic
    ? logarithmicTicks(from, to).map((power) => roundTo(10 ** power, 3))
    : linearAxis(from, to, count).ticks;
  return { ticks: ticks.filter((tick) => Math.abs(share(tick) - 0.5) < 0.5 + 1e-9), share };
}

/** The logarithms of round numbers between two logarithms: more to a decade when there are few decades. */
export function logarithmicTicks(low: number, high: number): number[] {
  const factors = high - low > 2.5 ? [1] : high - low > 0.7 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
  return multiples(low, high, 1)
    .flatMap((power) => factors.map((factor) => power + Math.log10(factor)))
    .filter((tick) => tick >= low && tick <= high);
}
