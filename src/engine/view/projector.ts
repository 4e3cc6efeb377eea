import { TURN, wrapped } from '../math/metric.ts';
import { POSE_SIZE } from '../math/pose.ts';
import { triple, type Vector3 } from '../math/vector3.ts';
import type { Variable } from '../problem/problem.ts';
import type { Scenery } from '../problem/scenery.ts';
import type { Placement } from './stage.ts';

/** Takes states to points of the scene. */
export interface Projector {
  /** The variable along each axis of a slice. A trace has none. */
  readonly axes: readonly number[];
  readonly placement: Placement;
  /** In the scene, a periodic axis runs from −period/2 to period/2. Others have period 0. */
  readonly periods: Vector3;
  place(state: Float64Array): Vector3;
}

export const UNMOVED: Placement = { origin: [0, 0, 0], scale: [1, 1, 1] };

export function sliceProjector(
  variables: readonly Variable[],
  axes: readonly number[],
  placement: Placement,
): Projector {
  const { origin, scale } = placement;
  const periods = triple((i) => (variables[axes[i]]?.angle ? TURN * scale[i] : 0));
  return {
    axes,
    placement,
    periods,
    place: (state) =>
      triple((i) => (i < axes.length ? wrapped((state[axes[i]] - origin[i]) * scale[i], periods[i]) : 0)),
  };
}

export function traceProjector(scenery: Scenery): Projector {
  const poses = new Float64Array(scenery.frameCount * POSE_SIZE);
  const { frame, point } = scenery.trace;
  const at = frame * POSE_SIZE;
  const coordinate = (row: number): number =>
    point.reduce((sum, value, i) => sum + value * poses[at + 3 * row + i], poses[at + 9 + row]);
  return {
    axes: [],
    placement: UNMOVED,
    periods: [0, 0, 0],
    place(state) {
      scenery.poses(state, poses);
      return frame < 0 ? point : triple(coordinate);
    },
  };
}

/** Appends the segment between two points. Where it crosses a seam it leaves on one side and enters on the other. */
function addSegment(out: Vector3[], from: Vector3, to: Vector3, periods: Vector3): void {
  const way = triple((i) => wrapped(to[i] - from[i], periods[i]));
  const shares = triple((i) => {
    const crosses = periods[i] && Math.abs(to[i] - from[i]) > periods[i] / 2;
    return crosses ? ((Math.sign(from[i]) * periods[i]) / 2 - from[i]) / way[i] || 0 : Infinity;
  });
  const share = Math.min(...shares);
  if (share === Infinity) return void out.push(from, to);
  const exit = triple((i) => from[i] + share * way[i]);
  out.push(from, exit);
  const axis = shares.indexOf(share);
  addSegment(
    out,
    triple((i) => (i === axis ? -exit[i] : exit[i])),
    to,
    triple((i) => (i === axis ? 0 : periods[i])),
  );
}

/** The ends of the segments that join some points in turn. */
export function polyline(points: readonly Vector3[], periods: Vector3): Vector3[] {
  const ends: Vector3[] = [];
  for (let i = 1; i < points.length; i++) addSegment(ends, points[i - 1], points[i], periods);
  return ends;
}

/** The rows of states laid end to end. */
export function rowsOf(states: Float64Array, width: number): Float64Array[] {
  return Array.from({ length: states.length / width }, (_, row) =>
    states.subarray(row * width, (row + 1) * width),
  );
}
