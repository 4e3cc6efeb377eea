import { meshCover } from '../collision/mesh/cover.ts';
import { WORLD, type Shape, type Solid } from '../collision/shape.ts';
import { composePoses, POSE_SIZE, transformPoint } from '../math/pose.ts';
import { triple, type Vector3 } from '../math/vector3.ts';
import type { Bodies, Extent } from './stage.ts';

/** The box round some lists of x, y, z. */
export function extentOf(...lists: ArrayLike<number>[]): Extent {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      if (list[i] < low[i % 3]) low[i % 3] = list[i];
      if (list[i] > high[i % 3]) high[i % 3] = list[i];
    }
  }
  return { low: triple((i) => low[i]), high: triple((i) => high[i]) };
}

export function longestSide({ low, high }: Extent): number {
  return Math.max(...triple((i) => high[i] - low[i]));
}

export function padded({ low, high }: Extent, margin: number): Extent {
  return { low: triple((i) => low[i] - margin), high: triple((i) => high[i] + margin) };
}

/** 0 inside. */
export function distanceTo({ low, high }: Extent, point: Vector3): number {
  return Math.hypot(...triple((i) => Math.max(0, low[i] - point[i], point[i] - high[i])));
}

/** Whether a box stands in the way of a ray that starts outside it. */
export function blocks({ low, high }: Extent, origin: Vector3, direction: Vector3): boolean {
  const [a, b] = [low, high].map((side) => triple((i) => (side[i] - origin[i]) / direction[i]));
  const entry = Math.max(...triple((i) => Math.min(a[i], b[i])));
  return entry > 0 && entry < Math.min(...triple((i) => Math.max(a[i], b[i])));
}

function cornersOf(shape: Shape): readonly Vector3[] {
  if (shape.type === 'hull') return shape.points;
  if (shape.type === 'mesh') return meshCover(shape.mesh).centres;
  const half = (axis: number): number => {
    if (shape.type === 'box') return shape.size[axis] / 2;
    if (shape.type === 'sphere' || axis < 2) return shape.radius;
    return shape.length / 2 + (shape.type === 'capsule' ? shape.radius : 0);
  };
  return Array.from({ length: 8 }, (_, corner) => triple((i) => (corner & (1 << i) ? half(i) : -half(i))));
}

export function solidExtent({ shape, frame, pose }: Solid, poses: Float32Array): Extent {
  const placed =
    frame === WORLD ? pose : composePoses(poses.subarray(frame * POSE_SIZE, (frame + 1) * POSE_SIZE), pose);
  return extentOf(cornersOf(shape).flatMap((corner) => transformPoint(placed, corner)));
}

/** Of every solid, at the start and at the goal. */
export function solidExtents({ solids, start, goal }: Bodies): Extent[] {
  return solids.flatMap((solid) => [solidExtent(solid, start), solidExtent(solid, goal)]);
}
