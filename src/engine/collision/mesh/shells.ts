import { cross, dot, minus, norm, ORIGIN, plus, vectorAt, type Vector3 } from '../../math/vector3.ts';
import { extentOfPoints, welded, type TriangleMesh } from './triangle-mesh.ts';

/** A shell is `oriented` if it is closed and its triangles all face one way, and `jumbled` if it is only closed. */
export type Closure = 'open' | 'oriented' | 'jumbled';

/** The connected pieces of a mesh. */
export interface Shells {
  /** For each triangle, its shell, or −1 if it only repeats another. */
  readonly shellOf: Int32Array;
  readonly closures: readonly Closure[];
  /** For each shell, the number of one of its vertices in the mesh. */
  readonly seeds: readonly number[];
}

/** Holes of less than this share of a shell's area are cracks, such as T-junctions leave. */
const CRACK = 1e-6;
const ASKEW: Vector3 = [0.54, 0.31, 0.78];

class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, i) => i);
  }

  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) member = parents[member] = parents[parents[member]];
    return member;
  }

  join(a: number, b: number): void {
    this.parents[this.find(a)] = this.find(b);
  }
}

/**
 * Calls `visit` for each edge with the number of triangles that run along it from the lower vertex to the higher,
 * less the number that run back.
 */
function eachEdge(
  triangles: Uint32Array,
  count: number,
  visit: (low: number, high: number, net: number) => void,
): void {
  const keys = new Float64Array(triangles.length);
  for (let i = 0; i < triangles.length; i++) {
    const from = triangles[i];
    const to = triangles[i % 3 === 2 ? i - 2 : i + 1];
    keys[i] = from < to ? 2 * (from * count + to) + 1 : 2 * (to * count + from);
  }
  keys.sort();
  for (let i = 0; i < keys.length;) {
    const edge = Math.floor(keys[i] / 2);
    let net = 0;
    for (; i < keys.length && keys[i] < 2 * edge + 2; i++) net += keys[i] > 2 * edge ? 1 : -1;
    const [low, high] = [Math.floor(edge / count), edge % count];
    if (low !== high) visit(low, high, net);
  }
}

/** Some exporters write each triangle twice, back to back, and such a pair would enclose nothing. */
function repeatsOf(triangles: Uint32Array): Set<number> {
  const repeats = new Set<number>();
  const keyOf = (at: number): string =>
    triangles
      .slice(at, at + 3)
      .sort()
      .join();
  const probe = triangles.subarray(0, 3);
  let twins = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    if (probe.includes(triangles[at]) && keyOf(at) === keyOf(0)) twins++;
  }
  if (twins < 2) return repeats;
  const seen = new Set<string>();
  for (let at = 0; at < triangles.length; at += 3) {
    const key = keyOf(at);
    if (seen.has(key)) repeats.add(at / 3);
    seen.add(key);
  }
  // A few twins are faces that two solids share.
  return repeats.size >= seen.size ? repeats : new Set();
}

function twiceArea(vertices: Float64Array, a: number, b: number, c: number): Vector3 {
  const apex = vectorAt(vertices, 3 * a);
  return cross(minus(vectorAt(vertices, 3 * b), apex), minus(vectorAt(vertices, 3 * c), apex));
}

/**
 * Twice the area that each rim leaves open, from a fan of triangles over its edges. The two ends of a tube with a slit
 * are one rim whose areas cancel, so the fan is also summed with weights that grow along a direction.
 */
function holeAreas(
  vertices: Float64Array,
  edges: readonly (readonly [number, number, number])[],
  rims: DisjointSets,
): Map<number, number> {
  const { low: lowest, high: highest } = extentOfPoints(vertices);
  const size = norm(minus(vectorAt(highest), vectorAt(lowest))) || 1;
  const heightOf = (vertex: number): number => dot(vectorAt(vertices, 3 * vertex), ASKEW) / size;
  const sums = new Map<number, readonly [Vector3, Vector3]>();
  for (const [low, high, net] of edges) {
    const rim = rims.find(low);
    const [plain, weighted] = sums.get(rim) ?? [ORIGIN, ORIGIN];
    const area = twiceArea(vertices, rim, low, high);
    const weight = (heightOf(low) + heightOf(high) - 2 * heightOf(rim)) / 3;
    sums.set(rim, [plus(plain, area, net), plus(weighted, area, net * weight)]);
  }
  return new Map([...sums].map(([rim, [plain, weighted]]) => [rim, Math.max(norm(plain), norm(weighted))]));
}

export function findShells(mesh: TriangleMesh): Shells {
  const { vertices, triangles: all } = welded(mesh);
  const count = vertices.length / 3;
  const repeats = repeatsOf(all);
  const triangles = repeats.size ? all.filter((_, i) => !repeats.has(Math.floor(i / 3))) : all;
  const pieces = new DisjointSets(count);
  for (let i = 0; i < all.length; i++) if (i % 3) pieces.join(all[i], all[i - 1]);

  const unbalanced: [number, number, number][] = [];
  const rims = new DisjointSets(count);
  const hasRim = new Set<number>();
  eachEdge(triangles, count, (low, high, net) => {
    if (!net) return;
    unbalanced.push([low, high, net]);
    rims.join(low, high);
    if (net % 2) hasRim.add(pieces.find(low));
  });
  // What is left of each piece's allowance for cracks.
  const allowance = new Map<number, number>();
  const allow = (piece: number, area: number): unknown =>
    allowance.set(piece, (allowance.get(piece) ?? 0) + area);
  for (const [rim, area] of holeAreas(vertices, unbalanced, rims)) allow(pieces.find(rim), -area);
  for (let at = 0; at < triangles.length; at += 3) {
    const piece = pieces.find(triangles[at]);
    if (hasRim.has(piece)) {
      allow(piece, CRACK * norm(twiceArea(vertices, triangles[at], triangles[at + 1], triangles[at + 2])));
    }
  }
  const closureOf = (piece: number): Closure => {
    if (hasRim.has(piece)) return (allowance.get(piece) ?? 0) > 0 ? 'oriented' : 'open';
    return allowance.has(piece) ? 'jumbled' : 'oriented';
  };

  const numbers = new Int32Array(count).fill(-1);
  const closures: Closure[] = [];
  const seeds: number[] = [];
  const shellOf = new Int32Array(all.length / 3).map((_, triangle) => {
    if (repeats.has(triangle)) return -1;
    const piece = pieces.find(all[3 * triangle]);
    if (numbers[piece] < 0) {
      numbers[piece] = closures.push(closureOf(piece)) - 1;
      seeds.push(mesh.triangles[3 * triangle]);
    }
    return numbers[piece];
  });
  return { shellOf, closures, seeds };
}
