import { Box3, Mesh, Raycaster, Vector3, type Ray } from 'three';
import { WORLD, type Solid } from '../../engine/collision/shape.ts';
import type { FieldPath } from '../../engine/input/error.ts';
import { triple, type Vector3 as Triple } from '../../engine/math/vector3.ts';
import type { ProblemFile } from '../../engine/problem/problem.ts';
import type { Stage, StageBox } from '../../engine/view/stage.ts';
import type { Edit } from '../../worker/protocol.ts';
import { diagonal } from '../framing.ts';
import { poseMatrix, solidGeometry } from '../solids.ts';

export interface Face {
  readonly name: string;
  readonly at: Triple;
  readonly outwards: Triple;
  /** The edits that move it outwards by a distance in the scene. */
  push(distance: number): Edit[];
}

/** An obstacle as a gizmo sees it. Its edits start from the file as it was when this was made. */
export interface Obstacle {
  readonly field: FieldPath;
  readonly name: string;
  readonly bounds: Box3;
  /** The axes along which it can move, by name. */
  readonly axes: readonly (string | null)[];
  readonly faces: readonly Face[];
  move(shift: Vector3): Edit[];
  /** How far along a ray it is met. */
  distance(ray: Ray): number | undefined;
}

/** In diagonals of the scene: edits are rounded to about this, and nothing gets thinner. */
const GRAIN = 1e-3;

function rounded(value: number, grain: number): number {
  const step = 10 ** Math.floor(Math.log10(grain));
  return Number((Math.round(value / step) * step).toPrecision(14));
}

function boxObstacle({ field, low, high, sides, variables }: StageBox, stage: Stage): Obstacle {
  const bounds = new Box3(new Vector3(...low), new Vector3(...high));
  const centre = bounds.getCenter(new Vector3()).toArray();
  const { scale, origin } = stage.placement;
  const grain = GRAIN * diagonal(stage.extent);
  const write = (axis: number, ends: number[]): Edit => ({
    path: [...field, 'box', variables[axis] ?? ''],
    value: ends.map((end, i) =>
      !Number.isFinite(end) ? null : end === sides[axis]?.[i] ? end : rounded(end, grain / scale[axis]),
    ),
  });
  const faces = sides.flatMap((side, axis) =>
    [0, 1].flatMap((end): Face[] => {
      if (!side || !Number.isFinite(side[end])) return [];
      const [sign, shown] = end ? [1, high[axis]] : [-1, low[axis]];
      const push = (distance: number): Edit[] => {
        const wanted = (shown + sign * distance) / scale[axis] + origin[axis];
        const least = side[1 - end] + (sign * grain) / scale[axis];
        return [write(axis, side.with(end, end ? Math.max(wanted, least) : Math.min(wanted, least)))];
      };
      const name = `${end ? 'upper' : 'lower'} ${variables[axis]}`;
      return [
        {
          name,
          at: triple((i) => (i === axis ? shown : centre[i])),
          outwards: triple((i) => (i === axis ? sign : 0)),
          push,
        },
      ];
    }),
  );
  return {
    field,
    name: `obstacle ${Number(field[1]) + 1}`,
    bounds,
    axes: variables.map((name, axis) => sides[axis] && name),
    faces,
    move: (shift) =>
      sides.flatMap((side, axis) => {
        const change = shift.getComponent(axis) / scale[axis];
        return side
          ? [
              write(
                axis,
                side.map((end) => end + change),
              ),
            ]
          : [];
      }),
    distance: (ray) => ray.intersectBox(bounds, new Vector3())?.distanceTo(ray.origin),
  };
}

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

/** Boxes, and the shapes that a file lists as standing in the world. */
export function obstaclesOf(stage: Stage, file: ProblemFile): Obstacle[] {
  const solids = (stage.bodies?.solids ?? []).flatMap((solid) => {
    const list = file[solid.field[0]];
    const entry =
      solid.frame === WORLD &&
      solid.field.length === 2 &&
      Array.isArray(list) &&
      list[Number(solid.field[1])];
    return entry ? [solidObstacle(solid, entry, stage)] : [];
  });
  return [...stage.boxes.map((box) => boxObstacle(box, stage)), ...solids];
}
