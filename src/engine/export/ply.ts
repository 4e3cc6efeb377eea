export interface Polygon {
  /** x, y and z of each corner, end to end. */
  readonly points: ArrayLike<number>;
  /** Red, green and blue, from 0 to 255. */
  readonly color?: readonly [number, number, number];
}

const GREY = [160, 160, 160];

/** ASCII PLY. The polygons are convex and become fans of triangles, which every viewer reads. */
export function atlasToPly(polygons: readonly Polygon[]): string {
  const vertices: string[] = [];
  const faces: string[] = [];
  for (const { points, color = GREY } of polygons) {
    const values = Array.from(points);
    if (values.length < 9 || !values.every(Number.isFinite)) continue;
    const first = vertices.length;
    const paint = color.map(Math.round).join(' ');
    for (let at = 0; at < values.length; at += 3)
      vertices.push(`${values.slice(at, at + 3).join(' ')} ${paint}`);
    for (let corner = first + 2; corner < vertices.length; corner++)
      faces.push(`3 ${first} ${corner - 1} ${corner}`);
  }
  const header = [
    'ply',
    'format ascii 1.0',
    'comment Charts from Atlas Planner',
    `element vertex ${vertices.length}`,
    ...['x', 'y', 'z'].map((axis) => `property float ${axis}`),
    ...['red', 'green', 'blue'].map((channel) => `property uchar ${channel}`),
    `element face ${faces.length}`,
    'property list uchar int vertex_indices',
    'end_header',
  ];
  return `${[...header, ...vertices, ...faces].join('\n')}\n`;
}
