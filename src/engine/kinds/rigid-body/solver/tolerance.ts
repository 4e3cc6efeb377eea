import { cross, norm, type Vector3 } from '../../../math/vector3.ts';

/** Angles, and lengths as a share of the problem's size, that differ by less than this count as equal. */
export const EPSILON = 1e-7;

/** Whether two unit vectors lie along one line, either way round. */
export function aligned(a: Vector3, b: Vector3): boolean {
  return norm(cross(a, b)) < EPSILON;
}
