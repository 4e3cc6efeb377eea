// A second reading of tasks, by three.js's Euler angles, for tests to check the engine against.
import { Euler, Matrix4, Vector3 } from 'three';
import type { FramesEntry, TaskEntry } from '../engine/kinds/mechanism/schema.ts';
import { frameMatrix } from './mechanisms.ts';

/** How far the frame of a task on a link with this pose is outside its limits, in its worst coordinate. */
export function taskExcess(
  { origin, target, free = [], within = {} }: Omit<TaskEntry, 'link'>,
  link: Matrix4,
): number {
  const offset = frameMatrix(target as FramesEntry)
    .invert()
    .multiply(link)
    .multiply(frameMatrix(origin));
  const { x, y, z } = new Vector3().setFromMatrixPosition(offset);
  const { x: roll, y: pitch, z: yaw } = new Euler().setFromRotationMatrix(offset, 'ZYX');
  const tilt = Math.atan2(Math.hypot(offset.elements[8], offset.elements[9]), offset.elements[10]);
  const coordinates = within.tilt === undefined ? { x, y, z, roll, pitch, yaw } : { x, y, z, tilt, yaw };
  const excesses = Object.entries(coordinates).map(([name, value]) => {
    const given = within[name as keyof typeof within] ?? 0;
    const [low, high] = typeof given === 'number' ? [-given, given] : given;
    return free.some((each) => each === name) ? 0 : Math.max(0, low - value, value - high);
  });
  return Math.max(...excesses);
}

/** Six joints of ±2π with an offset wrist, and no shapes: most poses have eight solutions, each in 64 windings. */
export const OFFSET_ARM = {
  kind: 'mechanism',
  links: [1, 2, 3, 4, 5, 6].map((i) => ({ name: `link${i}` })),
  joints: [
    { d: 0.15, alpha: Math.PI / 2 },
    { a: 0.45 },
    { a: 0.4 },
    { d: 0.12, alpha: Math.PI / 2 },
    { d: 0.1, alpha: -Math.PI / 2 },
    { d: 0.1 },
  ].map((dh, i) => ({
    name: `q${i + 1}`,
    parent: i ? `link${i}` : 'world',
    child: `link${i + 1}`,
    dh,
    min: -2 * Math.PI,
    max: 2 * Math.PI,
  })),
};

export function frameOf(pose: Matrix4): { xyz: number[]; rpy: number[] } {
  const { x, y, z } = new Euler().setFromRotationMatrix(pose, 'ZYX');
  return { xyz: new Vector3().setFromMatrixPosition(pose).toArray(), rpy: [x, y, z] };
}
