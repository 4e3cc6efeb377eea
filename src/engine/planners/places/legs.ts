import type { Metric } from '../../math/metric.ts';

/** A verified path from one place to the next. */
export interface Leg {
  readonly points: Float64Array;
  readonly cost: number;
}

export function endOf({ points }: Leg, size: number): Float64Array {
  return points.slice(-size);
}

/** The legs as one path with continuous angles, and the waypoint at which each begins. */
export function joinLegs(
  legs: readonly Leg[],
  { size, periods }: Metric,
): Leg & { readonly firsts: number[] } {
  const points = new Float64Array(legs.reduce((total, leg) => total + leg.points.length, 0));
  const firsts: number[] = [];
  let end = 0;
  legs.forEach((leg, index) => {
    // Two via points that share a state each get a waypoint of their own.
    const isRepeated = index === 0 || (leg.points.length === size && index < legs.length - 1);
    const at = isRepeated ? end : end - size;
    const turns = index
      ? Array.from(
          periods,
          (period, i) => period && period * Math.round((points[end - size + i] - leg.points[i]) / period),
        )
      : [];
    leg.points.forEach((value, i) => (points[at + i] = value + (turns[i % size] ?? 0)));
    firsts.push(at / size);
    end = at + leg.points.length;
  });
  return { points: points.slice(0, end), cost: legs.reduce((total, { cost }) => total + cost, 0), firsts };
}
