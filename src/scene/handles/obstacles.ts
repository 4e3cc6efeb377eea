import { Box3, Vector3, type Ray } from 'three';
import type { FieldPath } from '../../engine/input/error.ts';
import { triple, type Vector3 as Triple } from '../../engine/math/vector3.ts';
import type { Stage, StageBox } from '../../engine/view/stage.ts';
import type { Edit } from '../../worker/protocol.ts';
import { diagonal } from '../framing.ts';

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
export const GRAIN = 1e-3;

export function rounded(value: number, grain: number): number {
  const step = 10 ** Math.floor(Math.log10(grain));
  return Number((Math.round(value / step) * step).toPrecision(14));
}

export function boxObstacle({ field, low, high, sides, variables }: StageBox, stage: Stage): Obstacle {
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
