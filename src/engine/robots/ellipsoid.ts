import type { ShapeEntry } from '../collision/schema.ts';
import { cos, sin } from '../math/elementary.ts';
import type { Triple } from './model.ts';

const AROUND = 24;

/** A hull that holds the ellipsoid with these half-axes, and exceeds it by under 2%. */
export function ellipsoid([a, b, c]: Triple): ShapeEntry | undefined {
  if (!a || !b || !c) return undefined;
  const step = (2 * Math.PI) / AROUND;
  // Each face is nearer the centre than its corners by at most this factor.
  const grown = 1 / cos(step / 2) ** 2;
  const points: Triple[] = [-1, 1].map((pole) => [0, 0, pole * grown * c]);
  for (let ring = 1; ring < AROUND / 2; ring++) {
    const [radius, height] = [grown * sin(ring * step), grown * cos(ring * step)];
    for (let i = 0; i < AROUND; i++)
      points.push([a * radius * cos(i * step), b * radius * sin(i * step), c * height]);
  }
  return { type: 'hull', points };
}
