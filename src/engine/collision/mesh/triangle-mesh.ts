import { POSE_SIZE, type Pose } from '../../math/pose.ts';

/** Plain data, so it can be posted from a worker. It need not be closed, connected or tidy. */
export interface TriangleMesh {
  /** x, y and z of each vertex, end to end. */
  readonly vertices: Float64Array;
  /** Three vertex numbers for each triangle. */
  readonly triangles: Uint32Array;
}

/** The triangles of a file that share a material. */
export interface MeshPart {
  readonly mesh: TriangleMesh;
  readonly color?: string;
}

/** Any affine map, laid out as a pose. One that mirrors also flips the triangles, so they still face outwards. */
export function transformed({ vertices, triangles }: TriangleMesh, map: Pose): TriangleMesh {
  const [a, b, c, d, e, f, g, h, i, dx, dy, dz] = map.slice(0, POSE_SIZE);
  const moved = new Float64Array(vertices.length);
  for (let at = 0; at < vertices.length; at += 3) {
    const x = vertices[at];
    const y = vertices[at + 1];
    const z = vertices[at + 2];
    moved[at] = a * x + b * y + c * z + dx;
    moved[at + 1] = d * x + e * y + f * z + dy;
    moved[at + 2] = g * x + h * y + i * z + dz;
  }
  const mirrors = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) < 0;
  return { vertices: moved, triangles: mirrors ? triangles.toReversed() : triangles };
}

export function scaling(x: number, y = x, z = x): Pose {
  return [x, 0, 0, 0, y, 0, 0, 0, z, 0, 0, 0];
}

export function merged(meshes: readonly TriangleMesh[]): TriangleMesh {
  if (meshes.length === 1) return meshes[0];
  const vertices = new Float64Array(meshes.reduce((sum, mesh) => sum + mesh.vertices.length, 0));
  const triangles = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.triangles.length, 0));
  let [vertexEnd, triangleEnd] = [0, 0];
  for (const mesh of meshes) {
    vertices.set(mesh.vertices, vertexEnd);
    for (const vertex of mesh.triangles) triangles[triangleEnd++] = vertex + vertexEnd / 3;
    vertexEnd += mesh.vertices.length;
  }
  return { vertices, triangles };
}

/** The same triangles with each point stored once, and without the vertices that none of them uses. */
export function welded({ vertices, triangles }: TriangleMesh): TriangleMesh {
  const count = vertices.length / 3;
  const mask = -1 >>> Math.clz32(2 * count + 1);
  const table = new Int32Array(mask + 1).fill(-1);
  const renamed = new Int32Array(count).fill(-1);
  const kept = new Float64Array(vertices.length);
  const point = new Float64Array(3);
  const words = new Int32Array(point.buffer);
  let end = 0;
  const find = (vertex: number): number => {
    // Adding zero turns −0 into 0, whose bits differ.
    for (let i = 0; i < 3; i++) point[i] = vertices[3 * vertex + i] + 0;
    let hash = 0;
    for (let i = 0; i < words.length; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ words[i], 0x9e3779b1);
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      if (table[slot] < 0) {
        for (let i = 0; i < 3; i++) kept[3 * end + i] = point[i];
        return (table[slot] = end++);
      }
      const at = 3 * table[slot];
      if (kept[at] === point[0] && kept[at + 1] === point[1] && kept[at + 2] === point[2]) return table[slot];
    }
  };
  const corners = new Uint32Array(triangles.length);
  for (let i = 0; i < triangles.length; i++) {
    const vertex = triangles[i];
    if (renamed[vertex] < 0) renamed[vertex] = find(vertex);
    corners[i] = renamed[vertex];
  }
  return { vertices: kept.slice(0, 3 * end), triangles: corners };
}

/** The corners of the smallest box along the axes that holds the points, which lie end to end. */
export function extentOfPoints(points: ArrayLike<number>): { low: number[]; high: number[] } {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[at + axis];
      if (value < low[axis]) low[axis] = value;
      if (value > high[axis]) high[axis] = value;
    }
  }
  return { low, high };
}
