// Meshes whose shapes are known in closed form.
import { BoxGeometry, TorusGeometry, type BufferGeometry } from 'three';
import { merged, type TriangleMesh } from '../engine/collision/mesh/triangle-mesh.ts';
import type { Vector3 } from '../engine/math/vector3.ts';

export function meshOf(geometry: BufferGeometry): TriangleMesh {
  const { position } = geometry.attributes;
  const corners = geometry.index?.array ?? Array.from({ length: position.count }, (_, i) => i);
  return { vertices: Float64Array.from(position.array), triangles: Uint32Array.from(corners) };
}

export function boxMesh(size: Vector3, centre: Vector3 = [0, 0, 0]): TriangleMesh {
  return meshOf(new BoxGeometry(...size).translate(...centre));
}

export function torusMesh(around: number, across: number): TriangleMesh {
  return meshOf(new TorusGeometry(0.6, 0.2, across, around));
}

/** A floor and four walls that overlap, open towards z, with a cube of side 1 about the origin between them. */
export function binMesh(wall = 0.125): TriangleMesh {
  const [outer, middle] = [1 + 2 * wall, (1 + wall) / 2];
  const walls = [-middle, middle].flatMap((side) => [
    boxMesh([wall, outer, 1], [side, 0, 0]),
    boxMesh([outer, wall, 1], [0, side, 0]),
  ]);
  return merged([boxMesh([outer, outer, wall], [0, 0, -middle]), ...walls]);
}

export function cornersOfTriangles({ vertices, triangles }: TriangleMesh): Vector3[][] {
  const corner = (i: number): Vector3 => {
    const [x, y, z] = vertices.subarray(3 * triangles[i]);
    return [x, y, z];
  };
  return Array.from({ length: triangles.length / 3 }, (_, i) => [0, 1, 2].map((j) => corner(3 * i + j)));
}

/** Positive if the triangles face outwards. */
export function volumeOf(mesh: TriangleMesh): number {
  return cornersOfTriangles(mesh).reduce(
    (sum, [[a, b, c], [d, e, f], [g, h, i]]) =>
      sum + (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)) / 6,
    0,
  );
}
