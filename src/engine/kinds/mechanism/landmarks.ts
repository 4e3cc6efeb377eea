import { boundsOf } from '../../collision/collider.ts';
import type { Solid } from '../../collision/shape.ts';
import { coverOf } from '../../collision/solid.ts';
import type { Kinematics, LinkPoint } from './model.ts';

/** The middles of the solids on each link, those that the most joints move first. */
export function bodyLandmarks(kinematics: Kinematics, solids: readonly Solid[]): LinkPoint[] {
  const depth = (link: number): number => kinematics.chain(link).filter(({ joint }) => joint.drive).length;
  return [...new Set(solids.map(({ frame }) => frame))]
    .sort((a, b) => depth(b) - depth(a))
    .map((frame) => {
      const centres = solids
        .filter((solid) => solid.frame === frame)
        .flatMap((solid) => coverOf(solid).centres);
      return { frame, point: boundsOf(centres).centre };
    });
}
