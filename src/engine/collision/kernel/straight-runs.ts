/** Of a coordinate, or of 1: how far rounding can leave a waypoint off its line. Bodies have a thicker skin. */
const ROUNDING = 2 ** -42;

/** The index in `points` of the last waypoint that goes on from the one at `first` in equal steps. */
export function endOfStraightRun(points: Float64Array, width: number, first: number): number {
  let last = first + width;
  for (let steps = 2; last + width < points.length; steps++, last += width) {
    for (let i = 0; i < width; i++) {
      const origin = points[first + i];
      const expected = origin + steps * (points[first + width + i] - origin);
      if (!(Math.abs(points[last + width + i] - expected) <= ROUNDING * (1 + Math.abs(origin)))) return last;
    }
  }
  return last;
}
