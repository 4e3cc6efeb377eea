import { WORLD } from '../collision/shape.ts';
import { triple } from '../math/vector3.ts';
import { extentOf, longestSide, padded, solidExtents } from './extent.ts';
import type { Bodies, Extent } from './stage.ts';

/** In parts of the robot's size: how far from it the world is still framed. */
const NEARBY = 0.3;

/** A robot at both ends, and the part of the world near it. A whole floor would leave the robot a speck. */
export function robotSurroundings(bodies: Bodies): Extent {
  const extentsOf = (inWorld: boolean): Extent[] =>
    solidExtents({ ...bodies, solids: bodies.solids.filter(({ frame }) => (frame === WORLD) === inWorld) });
  const around = (extents: Extent[]): Extent => extentOf(...extents.flatMap(({ low, high }) => [low, high]));
  const [robot, world] = [around(extentsOf(false)), extentsOf(true)];
  const size = longestSide(robot);
  if (!(size > 0)) return around(world);
  const near = padded(robot, NEARBY * size);
  const confined = (point: Extent['low']): Extent['low'] =>
    triple((i) => Math.min(near.high[i], Math.max(near.low[i], point[i])));
  const parts = world.map((part) =>
    longestSide(part) < 1.5 * size ? part : { low: confined(part.low), high: confined(part.high) },
  );
  return around([robot, ...parts]);
}
