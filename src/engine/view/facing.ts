// Turns the opening view to where the planner went, which the problem alone cannot tell.
import { dot } from '../math/arrays.ts';
import { cross, triple, type Vector3 } from '../math/vector3.ts';
import { directionsAt } from './direction.ts';
import type { Stage, Surface } from './stage.ts';

/** A view from below is unusual, so it has to show more to be chosen. */
const WAYS = [
  ...directionsAt(0.62, 0.3, 1.3).map((way) => ({ way, weight: 1 })),
  ...directionsAt(-0.5).map((way) => ({ way, weight: 0.65 })),
];
/** The present direction is kept if it shows this share of what the best one shows. */
const GOOD_ENOUGH = 0.8;
/** Cells along the scene's diagonal, and how many of them a point may lie behind its cell's front and still count. */
const [CELLS, SLACK] = [48, 1.8];
const MOST_POINTS = 300;

/** The share of some points of a surface that is seen from a direction, and not edge-on, by a coarse depth map. */
function shareSeen(points: Float32Array, way: Vector3, { extent }: Stage, surface: Surface): number {
  const cell = Math.hypot(...triple((i) => extent.high[i] - extent.low[i])) / CELLS;
  const right = cross([0, 0, 1], way);
  const centre = triple((i) => (extent.low[i] + extent.high[i]) / 2);
  const [across, up, depth] = [right, cross(way, right), way].map((axis) => {
    const [x, y, z] = axis.map((part) => part / Math.hypot(...axis) / cell);
    const offset = CELLS / 2 - dot(centre, [x, y, z]);
    return (list: Float32Array, at: number): number =>
      x * list[at] + y * list[at + 1] + z * list[at + 2] + offset;
  });
  const cellOf = (list: Float32Array, at: number): number =>
    CELLS * Math.floor(across(list, at)) + Math.floor(up(list, at));
  const fronts = new Float32Array(CELLS * CELLS);
  for (const { positions } of [surface.free, surface.blocked]) {
    for (let at = 0; at < positions.length; at += 3) {
      const index = cellOf(positions, at);
      fronts[index] = Math.max(fronts[index], depth(positions, at));
    }
  }
  const stride = 3 * Math.ceil(points.length / 3 / MOST_POINTS);
  let seen = 0;
  for (let at = 0; at < points.length; at += stride)
    seen += Number(depth(points, at) > fronts[cellOf(points, at)] - SLACK);
  return seen / Math.ceil(points.length / stride);
}

/** From the scene to a camera that sees most of a path on an opaque surface. The stage's own, if that will do. */
export function facePath(path: Float32Array, stage: Stage, surface: Surface): Vector3 {
  const scores = WAYS.map(({ way, weight }) => weight * shareSeen(path, way, stage, surface));
  const best = Math.max(...scores);
  if (!(shareSeen(path, stage.from, stage, surface) < GOOD_ENOUGH * best)) return stage.from;
  return WAYS[scores.findIndex((score) => score >= 0.95 * best)].way;
}
