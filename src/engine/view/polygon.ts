/** A convex polygon in a plane: u and v of each corner, end to end. */
export type Polygon = readonly number[];

export function regularPolygon(corners: number, radius: number): Polygon {
  return Array.from({ length: 2 * corners }, (_, i) => {
    const angle = (2 * Math.PI * (i >> 1)) / corners;
    return radius * (i % 2 ? Math.sin(angle) : Math.cos(angle));
  });
}

/** The part of a polygon where a·u + b·v ≤ limit. It is the same array if nothing is cut off. */
export function clipPolygon(polygon: Polygon, a: number, b: number, limit: number): Polygon {
  let crosses = false;
  for (let i = 0; i < polygon.length && !crosses; i += 2)
    crosses = a * polygon[i] + b * polygon[i + 1] > limit;
  if (!crosses) return polygon;
  const kept: number[] = [];
  for (let i = 0; i < polygon.length; i += 2) {
    const j = (i + 2) % polygon.length;
    const u = polygon[i];
    const v = polygon[i + 1];
    const here = a * u + b * v - limit;
    const next = a * polygon[j] + b * polygon[j + 1] - limit;
    if (here <= 0) kept.push(u, v);
    if (here * next < 0) {
      const share = here / (here - next);
      kept.push(u + share * (polygon[j] - u), v + share * (polygon[j + 1] - v));
    }
  }
  return kept;
}
