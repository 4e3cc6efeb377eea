import { WORLD } from '../collision/shape.ts';
import { triple, type Vector3 } from '../math/vector3.ts';
import type { Box } from '../problem/system.ts';
import { distanceTo, extentOf, longestSide, padded, solidExtents } from './extent.ts';
import type { Extent, Placement, Stage, StageBox, Surface } from './stage.ts';
import type { ViewedProblem } from './viewed-problem.ts';

/** In parts of the scene's longest side: how far boxes stand out of it, and the half size of a new obstacle. */
const OVERHANG = 0.03;
const SPARE_SIZE = 0.06;
const CANDIDATES = 500;

/** Whether a box is a box along these axes too. One that wraps round or needs other variables is not. */
export function fitsAxes({ problem }: ViewedProblem, { sides }: Box, axes: readonly number[]): boolean {
  return sides.every(({ variable, low, high }) => {
    const wraps = problem.variables[variable].angle && Math.max(-low, high) > Math.PI;
    return axes.includes(variable) && !wraps;
  });
}

export function stageBoxes(
  viewed: ViewedProblem,
  axes: readonly number[],
  { origin, scale }: Placement,
  extent: Extent,
): StageBox[] {
  const { system, variables } = viewed.problem;
  const room = padded(extent, OVERHANG * longestSide(extent));
  return (system?.boxes ?? [])
    .filter((box) => fitsAxes(viewed, box, axes))
    .map((box) => {
      const sides = [0, 1, 2].map((i) => box.sides.find(({ variable }) => variable === axes[i]));
      const place = (value: number, i: number): number =>
        Math.min(room.high[i], Math.max(room.low[i], (value - origin[i]) * scale[i]));
      return {
        field: box.field.slice(0, 2),
        variables: [0, 1, 2].map((i) => variables[axes[i]]?.name ?? null),
        sides: sides.map((side) => (side ? ([side.low, side.high] as const) : null)),
        low: triple((i) => place(sides[i]?.low ?? -Infinity, i)),
        high: triple((i) => place(sides[i]?.high ?? Infinity, i)),
      };
    });
}

type Layout = Pick<Stage, 'placement' | 'extent' | 'start' | 'goal' | 'boxes' | 'bodies' | 'flat'>;

/** The place nearest to midway between the ends that is well clear of them and of other obstacles. */
function sparePlace(
  { extent, start, goal, boxes, bodies, flat }: Layout,
  surface: Surface,
  radius: number,
): Vector3 | undefined {
  const points = surface.free.positions.length ? surface.free.positions : surface.freeCurve;
  const middle = triple((i) => (start[i] + goal[i]) / 2);
  const candidates = Array.from({ length: CANDIDATES }, (_, n) => {
    const at = 3 * Math.floor((n * points.length) / 3 / CANDIDATES);
    const inGrid = (i: number): number =>
      extent.low[i] + ((((n >> (3 * i)) & 7) + 0.5) / 8) * (extent.high[i] - extent.low[i]);
    return triple((i) => (points.length ? points[at + i] : flat && i === 2 ? middle[i] : inGrid(i)));
  });
  const taken = [extentOf(start), extentOf(goal), ...boxes, ...(bodies ? solidExtents(bodies) : [])];
  const remoteness = (point: Vector3): number => distanceTo({ low: middle, high: middle }, point);
  return candidates
    .sort((a, b) => remoteness(a) - remoteness(b))
    .find((point) => taken.every((other) => distanceTo(other, point) > 2 * radius));
}

/** A box along the axes, or among solid bodies a sphere. */
export function spareObstacle(
  viewed: ViewedProblem,
  axes: readonly number[],
  layout: Layout,
  surface: Surface,
): Stage['spareObstacle'] {
  const { file, variables, scenery, family } = viewed.problem;
  const radius = SPARE_SIZE * longestSide(layout.extent);
  const centre = sparePlace(layout, surface, radius);
  if (!centre) return null;
  const { origin, scale } = layout.placement;
  const tidy = (value: number, i: number): number => {
    const digits = Math.ceil(-Math.log10(radius / scale[i])) + 1;
    return Number((Math.round((value / scale[i] + origin[i]) * 10 ** digits) / 10 ** digits).toPrecision(15));
  };
  const append = (list: string | number, value: unknown): Stage['spareObstacle'] => {
    const entries = file[list];
    return { path: [list, Array.isArray(entries) ? entries.length : 0], value };
  };
  if (scenery && layout.bodies) {
    const list = scenery.solids.find(({ frame }) => frame === WORLD)?.field[0] ?? 'world';
    return append(list, { type: 'sphere', radius: tidy(radius, 0), xyz: centre.map(tidy) });
  }
  if (!axes.length || family !== 'geometric') return null;
  const sides = axes.map((axis, i) => [
    variables[axis].name,
    [-radius, radius].map((side) => tidy(centre[i] + side, i)),
  ]);
  return append('obstacles', { box: Object.fromEntries(sides) });
}
