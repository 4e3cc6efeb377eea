import { minus, triple, type Vector3 } from '../../math/vector3.ts';
import { Interior } from './interior.ts';
import { extentOfPoints, type TriangleMesh } from './triangle-mesh.ts';
import { TriangleTree } from './triangle-tree.ts';

export interface Sphere {
  readonly centre: Vector3;
  readonly radius: number;
}

/** The corners of a polygon, end to end. */
type Polygon = readonly number[];

/** The part of a mesh within a box along the axes. */
interface Cell {
  readonly polygons: readonly Polygon[];
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly sphere: Sphere;
}

const CENTRING_ROUNDS = 24;
const CENTRING_POINTS = 400;

/** Near the smallest sphere, by Bădoiu and Clarkson's steps towards the farthest point. */
function sphereAround(points: readonly number[], start: Vector3): Sphere {
  const centre = [...start];
  let square = 0;
  const farthest = (stride: number): number => {
    const [x, y, z] = centre;
    let found = 0;
    square = 0;
    for (let at = 0; at < points.length; at += stride) {
      const distance = (points[at] - x) ** 2 + (points[at + 1] - y) ** 2 + (points[at + 2] - z) ** 2;
      if (distance <= square) continue;
      square = distance;
      found = at;
    }
    return found;
  };
  const stride = 3 * Math.ceil(points.length / (3 * CENTRING_POINTS));
  for (let round = 0; round < CENTRING_ROUNDS; round++) {
    const at = farthest(stride);
    for (let i = 0; i < 3; i++) centre[i] += (points[at + i] - centre[i]) / (2 * round + 12);
  }
  farthest(3);
  return { centre: triple((i) => centre[i]), radius: Math.sqrt(square) };
}

/** Adds the part of the polygon on each side of a plane to that side's list. */
function cut(polygon: Polygon, axis: number, level: number, below: Polygon[], above: Polygon[]): void {
  let highCorners = 0;
  for (let at = axis; at < polygon.length; at += 3) if (polygon[at] > level) highCorners += 3;
  if (highCorners % polygon.length === 0) return void (highCorners ? above : below).push(polygon);
  const parts: number[][] = [[], []];
  for (let at = 0; at < polygon.length; at += 3) {
    const next = (at + 3) % polygon.length;
    const [from, to] = [polygon[at + axis] - level, polygon[next + axis] - level];
    parts[from > 0 ? 1 : 0].push(polygon[at], polygon[at + 1], polygon[at + 2]);
    if (from > 0 === to > 0) continue;
    const crossing = triple(
      (i) => polygon[at + i] + ((polygon[next + i] - polygon[at + i]) * from) / (from - to),
    );
    for (const part of parts) part.push(...crossing);
  }
  below.push(parts[0]);
  above.push(parts[1]);
}

/** The solid within a box is the hull of its surface there and of the box's corners that it holds. */
function cellOf(tree: TriangleTree, polygons: readonly Polygon[], box: Pick<Cell, 'low' | 'high'>): Cell[] {
  const points: number[] = [];
  for (const polygon of polygons) for (const value of polygon) points.push(value);
  for (let bits = 0; bits < 8; bits++) {
    const corner = triple((i) => (bits & (1 << i) ? box.high[i] : box.low[i]));
    // The faces of the mesh's own box have none of it beyond them.
    const offset = minus(corner, tree.centre);
    if (offset.some((value, i) => Math.abs(value) > (0.5 - 1e-12) * tree.size[i])) continue;
    if (Interior.of(tree).contains(Float64Array.from(offset))) points.push(...corner);
  }
  if (!points.length) return [];
  const { low, high } = extentOfPoints(points);
  return [
    {
      polygons,
      low,
      high,
      sphere: sphereAround(
        points,
        triple((i) => (low[i] + high[i]) / 2),
      ),
    },
  ];
}

/** Up to `count` spheres that hold the triangles and all that they enclose. The largest is halved each time. */
export function fitSpheres(mesh: TriangleMesh, count: number): Sphere[] {
  const { vertices, triangles } = mesh;
  const tree = TriangleTree.of(mesh);
  const polygons = Array.from({ length: triangles.length / 3 }, (_, triangle) => {
    const polygon: number[] = [];
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      for (let i = 0; i < 3; i++) polygon.push(vertices[3 * triangles[corner] + i]);
    }
    return polygon;
  });
  const cells = cellOf(tree, polygons, extentOfPoints(vertices));
  for (let splits = 1; splits < count; splits++) {
    const [{ polygons: whole, low, high }] = cells
      .sort((a, b) => b.sphere.radius - a.sphere.radius)
      .splice(0, 1);
    const sides = triple((i) => high[i] - low[i]);
    const axis = sides.indexOf(Math.max(...sides));
    const level = (low[axis] + high[axis]) / 2;
    const [below, above]: Polygon[][] = [[], []];
    for (const polygon of whole) cut(polygon, axis, level, below, above);
    cells.push(
      ...cellOf(tree, below, { low, high: high.with(axis, level) }),
      ...cellOf(tree, above, { low: low.with(axis, level), high }),
    );
  }
  return cells.map(({ sphere }) => sphere);
}
