import { AXES, dot, minus, norm, plus, type Vector3 } from '../../math/vector3.ts';

export type Range = readonly [number, number];

/** A box along the axes, sides included. */
export interface Bounds {
  readonly low: Vector3;
  readonly high: Vector3;
}

export function widened({ low, high }: Bounds, by: number, shares: Vector3 = [1, 1, 1]): Bounds {
  return { low: plus(low, shares, -by), high: plus(high, shares, by) };
}

export function diagonalOf({ low, high }: Bounds): number {
  return norm(minus(high, low));
}

/** How far inside a point is. Negative outside. */
export function depthIn({ low, high }: Bounds, point: ArrayLike<number>): number {
  let depth = Infinity;
  for (let i = 0; i < 3; i++) depth = Math.min(depth, point[i] - low[i], high[i] - point[i]);
  return depth;
}

export function cornersOf({ low, high }: Bounds): Vector3[] {
  const ends = [low, high];
  return ends.flatMap(([x]) => ends.flatMap(([, y]) => ends.map(([, , z]): Vector3 => [x, y, z])));
}

export function edgesOf(bounds: Bounds): [Vector3, Vector3][] {
  const corners = cornersOf(bounds);
  return corners.flatMap((corner, i) =>
    [1, 2, 4].filter((bit) => !(i & bit)).map((bit): [Vector3, Vector3] => [corner, corners[i | bit]]),
  );
}

/** The corners, in no order, of the polygon in which a plane cuts the box. */
export function sectionOf(bounds: Bounds, centre: Vector3, normal: Vector3): Vector3[] {
  return edgesOf(bounds).flatMap(([a, b]) => {
    const [from, to] = [a, b].map((end) => dot(minus(end, centre), normal));
    return from * to > 0 || from === to ? [] : [plus(a, minus(b, a), from / (from - to))];
  });
}

/** The values of s for which centre + s · direction is inside. Its ends are swapped if there are none. */
export function chordOf({ low, high }: Bounds, centre: Vector3, direction: Vector3): Range {
  const slabs = AXES.map((_, i): Range => {
    if (direction[i] === 0)
      return centre[i] < low[i] || centre[i] > high[i] ? [1, -1] : [-Infinity, Infinity];
    const [a, b] = [low[i], high[i]].map((side) => (side - centre[i]) / direction[i]);
    return [Math.min(a, b), Math.max(a, b)];
  });
  return [Math.max(...slabs.map(([from]) => from)), Math.min(...slabs.map(([, to]) => to))];
}
