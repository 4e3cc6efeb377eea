import {
  BoxGeometry,
  BufferAttribute,
  type BufferGeometry,
  CapsuleGeometry,
  CylinderGeometry,
  Matrix4,
  SphereGeometry,
  Vector3,
} from 'three';
import { ConvexGeometry } from 'three/addons/geometries/ConvexGeometry.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { WORLD, type Shape, type Solid } from '../engine/collision/shape.ts';
import { rawColor } from './materials.ts';
import { coarsenTo, creasedGeometry, type Triangles } from './robot/meshes.ts';

/** Above this many solids, round ones get fewer facets. */
const MANY = 60;

const meshNumbers = new WeakMap<object, number>();
let meshesSeen = 0;

/** The same text for solids that are alike. A mesh counts by its identity. */
export function keyOf(solids: readonly Solid[]): string {
  return JSON.stringify(solids, (key, value: object) => {
    if (key !== 'mesh') return value;
    if (!meshNumbers.has(value)) meshNumbers.set(value, meshesSeen++);
    return meshNumbers.get(value);
  });
}

const meshGeometries = new WeakMap<Triangles, Map<number, BufferGeometry>>();

/** Each step of a drag draws the world anew, which must not cost its meshes' normals again. */
function meshGeometry(mesh: Triangles, share: number): BufferGeometry {
  const byShare = meshGeometries.get(mesh) ?? new Map<number, BufferGeometry>();
  const geometry = byShare.get(share) ?? creasedGeometry(coarsenTo(mesh, share));
  meshGeometries.set(mesh, byShare.set(share, geometry));
  return geometry.clone();
}

/** A mesh keeps about this `share` of its triangles. */
function shapeGeometry(shape: Shape, facets: number, share: number): BufferGeometry {
  if (shape.type === 'mesh') return meshGeometry(shape.mesh, Math.min(1, share));
  if (shape.type === 'box') return new BoxGeometry(...shape.size);
  if (shape.type === 'sphere') return new SphereGeometry(shape.radius, facets, Math.ceil(0.6 * facets));
  if (shape.type === 'hull') return new ConvexGeometry(shape.points.map((point) => new Vector3(...point)));
  const { radius, length } = shape;
  const alongY =
    shape.type === 'capsule'
      ? new CapsuleGeometry(radius, length, facets / 4, facets)
      : new CylinderGeometry(radius, radius, length, facets);
  return alongY.rotateX(Math.PI / 2);
}

export function poseMatrix([a, b, c, d, e, f, g, h, i, x, y, z]: readonly number[]): Matrix4 {
  return new Matrix4(a, b, c, x, d, e, f, y, g, h, i, z, 0, 0, 0, 1);
}

/** A solid within its frame. */
export function solidGeometry({ shape, pose }: Solid, facets = 24, share = 1): BufferGeometry {
  return shapeGeometry(shape, facets, share).applyMatrix4(poseMatrix(pose)).deleteAttribute('uv');
}

/** What the shaders know a solid by: its frame, or in the world a negative number of its own. */
export function frameMark({ frame, field }: Pick<Solid, 'frame' | 'field'>): number {
  return frame === WORLD ? -2 - (field[0] === 'world' ? Number(field[1]) : -1) : frame;
}

/** Gives each vertex its frame, and any colour of its own. */
export function onFrame(geometry: BufferGeometry, frame: number, color?: string): BufferGeometry {
  const { count } = geometry.attributes.position;
  const paint = color ? [...rawColor(color), 1] : [0, 0, 0, 0];
  if (!geometry.index) geometry.setIndex(Array.from({ length: count }, (_, i) => i));
  const paints = new Float32Array(4 * count).map((_, i) => paint[i % 4]);
  return geometry
    .setAttribute('frame', new BufferAttribute(new Float32Array(count).fill(frame), 1))
    .setAttribute('paint', new BufferAttribute(paints, 4));
}

/** All in one geometry. Meshes share a `budget` of triangles. */
export function mergeSolids(solids: readonly Solid[], budget: number): BufferGeometry {
  const corners = solids.reduce(
    (sum, { shape }) => sum + (shape.type === 'mesh' ? shape.mesh.triangles.length : 0),
    0,
  );
  const [facets, share] = [solids.length > MANY ? 12 : 24, (3 * budget) / corners];
  return mergeGeometries(
    solids.map((solid) => onFrame(solidGeometry(solid, facets, share), frameMark(solid), solid.color)),
  );
}
