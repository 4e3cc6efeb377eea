import { atan2, cos, sin } from '../math/elementary.ts';
import { composePoses, IDENTITY, poseFrom, type Pose } from '../math/pose.ts';
import type { Frame, Triple } from './model.ts';

/** Roll is found after yaw is taken out, so the three fit together even where pitch is ±90°. */
export function frameOf(pose: Pose): Frame {
  const isUpright = Math.abs(pose[0]) + Math.abs(pose[3]) < 1e-14;
  const yaw = isUpright ? 0 : atan2(pose[3], pose[0]);
  const [s, c] = [sin(yaw), cos(yaw)];
  const pitch = atan2(-pose[6], c * pose[0] + s * pose[3]);
  const roll = atan2(s * pose[2] - c * pose[5], c * pose[4] - s * pose[1]);
  return { xyz: pose.slice(9) as Triple, rpy: [roll, pitch, yaw] };
}

export function poseOf(...frames: Frame[]): Pose {
  return frames.reduce((pose, { xyz, rpy }) => composePoses(pose, poseFrom(xyz, rpy)), IDENTITY);
}

/** R·I·Rᵀ, for an inertia as xx, yy, zz, xy, xz, yz. */
export function turnInertia(pose: Pose, [xx, yy, zz, xy, xz, yz]: readonly number[]): number[] {
  const tensor = [xx, xy, xz, xy, yy, yz, xz, yz, zz];
  const entry = (i: number, j: number): number =>
    tensor.reduce(
      (sum, value, k) => sum + pose[3 * i + Math.floor(k / 3)] * value * pose[3 * j + (k % 3)],
      0,
    );
  return [entry(0, 0), entry(1, 1), entry(2, 2), entry(0, 1), entry(0, 2), entry(1, 2)];
}
