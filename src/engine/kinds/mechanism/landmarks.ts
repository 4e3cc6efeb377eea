import { boundsOf } from '../../collision/collider.ts';
import type { SolidPair } from '../../collision/hierarchy.ts';
import { WORLD } from '../../collision/shape.ts';
import { coverOf } from '../../collision/solid.ts';
import type { Kinematics, LinkPoint } from './model.ts';

/** The middles of the bodies that can hit the world (or else each other), those that the most joints move first. */
export function bodyLandmarks(
  kinematics: Kinematics,
  groups: readonly (readonly SolidPair[])[],
): LinkPoint[] {
  const againstWorld = groups.filter(([[, second]]) => second.frame === WORLD);
  const solids = [...new Set((againstWorld.length ? againstWorld : groups).flat().map(([first]) => first))];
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
