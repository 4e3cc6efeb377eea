import { Box3, Mesh, Raycaster, Vector3 } from 'three';
import { WORLD, type Solid } from '../../engine/collision/shape.ts';
import type { FieldPath } from '../../engine/input/error.ts';
import type { ProblemFile } from '../../engine/problem/problem.ts';
import type { Stage } from '../../engine/view/stage.ts';
import type { Edit } from '../../worker/protocol.ts';
import { diagonal } from '../framing.ts';
import { poseMatrix, solidGeometry } from '../solids.ts';
import { GRAIN, rounded, type Face, type Obstacle } from './obstacles.ts';

function solidObstacle(solid: Solid, entry: Record<string, unknown>, stage: Stage): Obstacle {
  const { shape, field, pose } = solid;
  const grain = GRAIN * diagonal(stage.extent);
  const mesh = new Mesh(solidGeometry(solid, 12));
  const xyz = Array.isArray(entry.xyz) ? entry.xyz : [0, 0, 0];
  const move = (shift: Vector3): Edit[] => [
    {
      path: [...field, 'xyz'],
      value: shift.toArray().map((change, i) => (change ? rounded(xyz[i] + change, grain) : xyz[i])),
    },
  ];
  const face = (
    name: string,
    axis: number,
    reach: number,
    push: (distance: number, outwards: Vector3) => Edit[],
  ): Face => {
    const at = new Vector3().setComponent(axis, reach).applyMatrix4(poseMatrix(pose));
    const outwards = new Vector3().setComponent(axis, reach).transformDirection(poseMatrix(pose));
    return {
      name,
      at: at.toArray(),
      outwards: outwards.toArray(),
      push: (distance) => push(distance, outwards.clone()),
    };
  };
  const grown = (size: number, distance: number): number => rounded(Math.max(grain, size + distance), grain);
  /** A pair of faces, each of which leaves the other where it is. */
  const pair = (name: string, axis: number, size: number, path: FieldPath): Face[] =>
    [-1, 1].map((sign) =>
      face(`${sign > 0 ? 'upper' : 'lower'} ${name}`, axis, (sign * size) / 2, (distance, outwards) => [
        { path: [...field, ...path], value: grown(size, distance) },
        ...move(outwards.multiplyScalar((grown(size, distance) - size) / 2)),
      ]),
    );
  const faces: Face[] = [];
  if (shape.type === 'box')
    faces.push(...shape.size.flatMap((size, axis) => pair('xyz'[axis], axis, size, ['size', axis])));
  if ('length' in shape && 'length' in entry) faces.push(...pair('end', 2, shape.length, ['length']));
  if ('radius' in shape) {
    faces.push(
      face('radius', 0, -shape.radius, (distance) => [
        { path: [...field, 'radius'], value: grown(shape.radius, distance) },
      ]),
    );
  }
  return {
    field,
    name: String(entry.name ?? `obstacle ${Number(field[1]) + 1}`),
    bounds: new Box3().setFromObject(mesh),
    axes: ['x', 'y', 'z'],
    faces,
    move,
    distance: (ray) => new Raycaster(ray.origin, ray.direction).intersectObject(mesh).at(0)?.distance,
  };
}

/** The shapes that a file lists as standing in the world. */
export function solidObstacles(stage: Stage, file: ProblemFile): Obstacle[] {
  return (stage.bodies?.solids ?? []).flatMap((solid) => {
    const list = file[solid.field[0]];
    const entry =
      solid.frame === WORLD &&
      solid.field.length === 2 &&
      Array.isArray(list) &&
      list[Number(solid.field[1])];
    return entry ? [solidObstacle(solid, entry, stage)] : [];
  });
}
