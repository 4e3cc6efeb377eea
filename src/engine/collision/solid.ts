import { InputError, type FieldPath } from '../input/error.ts';
import { quoted } from '../input/suggest.ts';
import { atan2, hypot } from '../math/elementary.ts';
import { composePoses, IDENTITY, poseFrom, transformPoint, type Pose } from '../math/pose.ts';
import type { Vector3 } from '../math/vector3.ts';
import { meshCover } from './mesh/cover.ts';
import { merged, scaling, transformed, type MeshPart, type TriangleMesh } from './mesh/triangle-mesh.ts';
import type { ShapeEntry } from './schema.ts';
import type { Shape, Solid } from './shape.ts';

/** The length of a capsule or cylinder, and the pose that puts z on its axis. */
function readAxis(
  { type, length, from, to }: Extract<ShapeEntry, { type: 'capsule' | 'cylinder' }>,
  field: FieldPath,
): [number, Pose] {
  if (length !== undefined && !from && !to) return [length, IDENTITY];
  if (length !== undefined || !from || !to) {
    throw new InputError(field, `a ${type} needs either "length", or both "from" and "to".`);
  }
  const [x, y, z] = to.map((value, i) => value - from[i]);
  if (!x && !y && !z) throw new InputError([...field, 'to'], 'must differ from "from".');
  const middle = to.map((value, i) => (value + from[i]) / 2);
  return [hypot(x, y, z), poseFrom(middle, [0, atan2(hypot(x, y), z), atan2(y, x)])];
}

/** Gives the parts of a mesh file that was read beforehand. */
export type MeshSource = (file: string) => readonly MeshPart[] | undefined;

/** A file's meshes by scale. Loading an edited problem again then finds their trees built. */
const scaledMeshes = new WeakMap<readonly MeshPart[], Map<string, TriangleMesh>>();

function readMesh(
  { file, scale = 1 }: Extract<ShapeEntry, { type: 'mesh' }>,
  field: FieldPath,
  meshes?: MeshSource,
): TriangleMesh {
  const parts = meshes?.(file);
  if (!parts?.length)
    throw new InputError(
      [...field, 'file'],
      `the mesh ${quoted(file)} was not read when the problem was loaded.`,
    );
  const [x, y, z] = typeof scale === 'number' ? [scale, scale, scale] : scale;
  if (!x || !y || !z) throw new InputError([...field, 'scale'], 'must not be zero.');
  const key = [x, y, z].join();
  const byScale = scaledMeshes.get(parts) ?? new Map<string, TriangleMesh>();
  const mesh = byScale.get(key) ?? transformed(merged(parts.map((part) => part.mesh)), scaling(x, y, z));
  scaledMeshes.set(parts, byScale.set(key, mesh));
  return mesh;
}

function readShape(entry: ShapeEntry, field: FieldPath, meshes?: MeshSource): [Shape, Pose] {
  if (entry.type === 'mesh') return [{ type: 'mesh', mesh: readMesh(entry, field, meshes) }, IDENTITY];
  if (entry.type === 'box') return [{ type: 'box', size: entry.size }, IDENTITY];
  if (entry.type === 'hull') return [{ type: 'hull', points: entry.points }, IDENTITY];
  if (entry.type === 'sphere') return [{ type: 'sphere', radius: entry.radius }, IDENTITY];
  const [length, axis] = readAxis(entry, field);
  return [{ type: entry.type, radius: entry.radius, length }, axis];
}

/** A shape of the file as a solid. The entry's own name and colour win over those in `place`. */
export function readSolid(
  entry: ShapeEntry,
  place: Omit<Solid, 'shape' | 'pose'>,
  meshes?: MeshSource,
): Solid {
  const [shape, axis] = readShape(entry, place.field, meshes);
  const pose = composePoses(poseFrom(entry.xyz, entry.rpy), axis);
  const { frame, field, role } = place;
  const solid = {
    name: entry.name ?? place.name,
    color: entry.color ?? place.color,
    frame,
    field,
    shape,
    pose,
  };
  return role ? { ...solid, role } : solid;
}

/** Equal balls, in the solid's frame, whose convex hull holds the solid. */
export interface Cover {
  readonly centres: readonly Vector3[];
  readonly radius: number;
}

function boxCorners([x, y, z]: Vector3): Vector3[] {
  const signs = [-0.5, 0.5];
  return signs.flatMap((i) => signs.flatMap((j) => signs.map((k): Vector3 => [i * x, j * y, k * z])));
}

function shapeCover(shape: Shape): Cover {
  if (shape.type === 'sphere') return { centres: [[0, 0, 0]], radius: shape.radius };
  if (shape.type === 'box') return { centres: boxCorners(shape.size), radius: 0 };
  if (shape.type === 'mesh') return meshCover(shape.mesh);
  if (shape.type === 'hull') return { centres: shape.points, radius: 0 };
  return { centres: [-0.5, 0.5].map((end) => [0, 0, end * shape.length]), radius: shape.radius };
}

export function coverOf({ shape, pose }: Pick<Solid, 'shape' | 'pose'>): Cover {
  const { centres, radius } = shapeCover(shape);
  return { centres: centres.map((centre) => transformPoint(pose, centre)), radius };
}

/** No point of the solid is farther than this from the origin of its frame. */
export function reachOf(solid: Solid): number {
  const { centres, radius } = coverOf(solid);
  return radius + Math.max(...centres.map((centre) => hypot(...centre)));
}
