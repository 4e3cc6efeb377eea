import { cos, sin } from './elementary.ts';
import type { Vector3 } from './vector3.ts';

/** Twelve numbers: the rotation matrix row by row, then the translation. */
export type Pose = readonly number[];

export const POSE_SIZE = 12;

export const IDENTITY: Pose = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

/** URDF's convention: the translation, then Rz(yaw)·Ry(pitch)·Rx(roll). */
export function poseFrom(xyz: readonly number[] = [0, 0, 0], rpy: readonly number[] = [0, 0, 0]): Pose {
  const [sr, sp, sy] = rpy.map(sin);
  const [cr, cp, cy] = rpy.map(cos);
  return [
    ...[cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr],
    ...[sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr],
    ...[-sp, cp * sr, cp * cr],
    ...xyz,
  ];
}

/** Writes a·b, where a stands in `poses` from index `at`. `out` must be neither of them. */
export function composeInto(poses: Float64Array, at: number, b: Float64Array, out: Float64Array): void {
  for (let row = 0; row < 3; row++) {
    const x = poses[at + 3 * row];
    const y = poses[at + 3 * row + 1];
    const z = poses[at + 3 * row + 2];
    out[3 * row] = x * b[0] + y * b[3] + z * b[6];
    out[3 * row + 1] = x * b[1] + y * b[4] + z * b[7];
    out[3 * row + 2] = x * b[2] + y * b[5] + z * b[8];
    out[9 + row] = x * b[9] + y * b[10] + z * b[11] + poses[at + 9 + row];
  }
}

export function composePoses(a: ArrayLike<number>, b: ArrayLike<number>): Pose {
  const entry = (row: number, column: number): number =>
    a[3 * row] * b[column] + a[3 * row + 1] * b[3 + column] + a[3 * row + 2] * b[6 + column];
  const shift = (row: number): number =>
    a[3 * row] * b[9] + a[3 * row + 1] * b[10] + a[3 * row + 2] * b[11] + a[9 + row];
  return IDENTITY.map((_, i) => (i < 9 ? entry(Math.floor(i / 3), i % 3) : shift(i - 9)));
}

export function transformPoint(pose: ArrayLike<number>, [x, y, z]: readonly number[]): Vector3 {
  const coordinate = (row: number): number =>
    pose[3 * row] * x + pose[3 * row + 1] * y + pose[3 * row + 2] * z + pose[9 + row];
  return [coordinate(0), coordinate(1), coordinate(2)];
}

export function invertPose(pose: Pose): Pose {
  const transposed = [0, 3, 6, 1, 4, 7, 2, 5, 8].map((i) => pose[i]);
  return [...transposed, ...transformPoint([...transposed, 0, 0, 0], pose.slice(9)).map((x) => -x)];
}
