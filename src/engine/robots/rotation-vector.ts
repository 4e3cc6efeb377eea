import { atan2, hypot } from '../math/elementary.ts';
import type { Triple } from './model.ts';

/** The axis times the angle, of at most π, for a quaternion of any length. */
export function rotationVector([x, y, z, w]: readonly number[]): Triple {
  const sine = hypot(x, y, z);
  const factor = sine && ((w < 0 ? -2 : 2) * atan2(sine, Math.abs(w))) / sine;
  return [factor * x, factor * y, factor * z];
}
