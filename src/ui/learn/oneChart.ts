export type Limit = 'epsilon' | 'alpha' | 'radius';

/** How far from its centre each limit alone would let a chart reach, on a circle of radius `bend`. */
export function reaches(
  bend: number,
  { epsilon, alpha, radius }: Record<Limit, number>,
): Record<Limit, number> {
  const gap = Math.min(epsilon, bend);
  return { epsilon: Math.sqrt(gap * (2 * bend - gap)), alpha: bend * Math.sin(alpha), radius };
}
