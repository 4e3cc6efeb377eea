import { BufferAttribute, BufferGeometry } from 'three';
import { extentOf, longestSide } from '../../engine/view/extent.ts';

/** Three numbers a vertex, and three vertices a triangle. */
export interface Triangles {
  readonly vertices: ArrayLike<number>;
  readonly triangles: Uint32Array;
}

/** The cosine of the angle between two faces beyond which their edge is shown sharp. */
const SMOOTH = Math.cos((35 * Math.PI) / 180);

const FEW_TRIANGLES = 600;
const FINEST_GRID = 256;

/** Vertex clustering (Rossignac and Borrel): the vertices in each cell of a grid become their mean. */
function coarsen({ vertices, triangles }: Triangles, cell: number): Triangles {
  const clusters = new Map<number, number>();
  const clusterOf = new Uint32Array(vertices.length / 3);
  const sums: number[] = [];
  const counts: number[] = [];
  const slot = (at: number): number => Math.round(vertices[at] / cell) & 0xffff;
  for (let vertex = 0; vertex < clusterOf.length; vertex++) {
    const key = (slot(3 * vertex) * 0x10000 + slot(3 * vertex + 1)) * 0x10000 + slot(3 * vertex + 2);
    const cluster = clusters.get(key) ?? counts.length;
    if (cluster === counts.length) {
      clusters.set(key, cluster);
      counts.push(0);
      sums.push(0, 0, 0);
    }
    clusterOf[vertex] = cluster;
    counts[cluster]++;
    for (let i = 0; i < 3; i++) sums[3 * cluster + i] += vertices[3 * vertex + i];
  }
  const kept: number[] = [];
  // The two sides of a thin wall fall together, and a translucent body would be darker there.
  const seen = new Set<number>();
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [clusterOf[triangles[at]], clusterOf[triangles[at + 1]], clusterOf[triangles[at + 2]]];
    if (a === b || b === c || c === a) continue;
    const [least, most] = [Math.min(a, b, c), Math.max(a, b, c)];
    const key = (least * counts.length + (a + b + c - least - most)) * counts.length + most;
    if (!seen.has(key)) kept.push(a, b, c);
    seen.add(key);
  }
  return {
    vertices: sums.map((sum, i) => sum / counts[Math.floor(i / 3)]),
    triangles: Uint32Array.from(kept),
  };
}

/** With about a share of its triangles, unless it has few to begin with. */
export function coarsenTo(mesh: Triangles, share: number): Triangles {
  const wanted = 3 * Math.max(FEW_TRIANGLES, (share * mesh.triangles.length) / 3);
  if (mesh.triangles.length <= wanted) return mesh;
  // The finest grid that will do keeps the most detail.
  let cell = longestSide(extentOf(mesh.vertices)) / FINEST_GRID;
  let coarse = mesh;
  for (; cell > 0 && coarse.triangles.length > wanted; cell *= Math.SQRT2) coarse = coarsen(coarse, cell);
  return coarse;
}

/** Smooth across gentle edges and sharp at creases: a vertex has a copy for each set of like faces round it. */
export function creasedGeometry({ vertices: v, triangles }: Triangles): BufferGeometry {
  const firstCopy = new Int32Array(v.length / 3).fill(-1);
  const nextCopy: number[] = [];
  const positions: number[] = [];
  const normals: number[] = [];
  const index = new Uint32Array(triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
    const [ux, uy, uz] = [v[b] - v[a], v[b + 1] - v[a + 1], v[b + 2] - v[a + 2]];
    const [wx, wy, wz] = [v[c] - v[a], v[c + 1] - v[a + 1], v[c + 2] - v[a + 2]];
    // Its length is twice the area, so large faces count for more.
    const [x, y, z] = [uy * wz - uz * wy, uz * wx - ux * wz, ux * wy - uy * wx];
    const area = Math.sqrt(x * x + y * y + z * z);
    for (let corner = at; corner < at + 3; corner++) {
      const vertex = triangles[corner];
      let copy = firstCopy[vertex];
      for (; copy >= 0; copy = nextCopy[copy]) {
        const [nx, ny, nz] = [normals[3 * copy], normals[3 * copy + 1], normals[3 * copy + 2]];
        if (nx * x + ny * y + nz * z >= SMOOTH * area * Math.sqrt(nx * nx + ny * ny + nz * nz)) break;
      }
      if (copy < 0) {
        copy = nextCopy.push(firstCopy[vertex]) - 1;
        firstCopy[vertex] = copy;
        positions.push(v[3 * vertex], v[3 * vertex + 1], v[3 * vertex + 2]);
        normals.push(0, 0, 0);
      }
      normals[3 * copy] += x;
      normals[3 * copy + 1] += y;
      normals[3 * copy + 2] += z;
      index[corner] = copy;
    }
  }
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(Float32Array.from(positions), 3))
    .setAttribute('normal', new BufferAttribute(Float32Array.from(normals), 3))
    .setIndex(new BufferAttribute(index, 1));
  geometry.normalizeNormals();
  return geometry;
}
