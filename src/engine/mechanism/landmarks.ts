import type { SolidPair } from '../collision/hierarchy.ts';
import { coverOf } from '../collision/solid.ts';
import { boundsOf } from '../collision/collider.ts';
import { WORLD, type Scenery } from '../problem/scenery.ts';
import type { Kinematics } from './model.ts';

/** A point fixed to a link. */
export type LinkPoint = Scenery['trace'];

const MOST_LANDMARKS = 3;

/** The middles of the bodies that can collide and that the most joints move, led by those that meet the world. */
export function chooseLandmarks(
  kinematics: Kinematics,
  groups: readonly (readonly SolidPair[])[],
): LinkPoint[] {
  const againstWorld = groups.filter(([[, second]]) => second.frame === WORLD);
  const solids = [...new Set((againstWorld.length ? againstWorld : groups).flat().map(([first]) => first))];
  const depth = (link: number): number => kinematics.chain(link).filter(({ joint }) => joint.drive).length;
  return [...new Set(solids.map(({ frame }) => frame))]
    .sort((a, b) => depth(b) - depth(a))
    .slice(0, MOST_LANDMARKS)
    .map((frame) => {
      const centres = solids
        .filter((solid) => solid.frame === frame)
        .flatMap((solid) => coverOf(solid).centres);
      return { frame, point: boundsOf(centres).centre };
    });
}
