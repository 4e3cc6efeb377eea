import { WORLD } from '../collision/shape.ts';
import { composePoses, POSE_SIZE } from '../math/pose.ts';
import { triple } from '../math/vector3.ts';
import { distanceTo, extentOf, longestSide, solidExtent } from './extent.ts';
import type { Bodies, StagedSolid } from './stage.ts';

/** An enclosure is this many times as long as all that moves. */
const LEAST_RATIO = 2;

/**
 * Makes a large fixed link round the robot, such as a floor that it is sunk in, a see-through part of the world.
 * `moved` has the poses of a state in which every variable differs from the start.
 */
export function withEnclosuresOpen(bodies: Bodies, moved: Float32Array): Bodies {
  const { solids, start } = bodies;
  const poseIn = (poses: Float32Array, frame: number): Float32Array =>
    poses.subarray(frame * POSE_SIZE, (frame + 1) * POSE_SIZE);
  const isStill = ({ frame }: StagedSolid): boolean =>
    frame === WORLD || poseIn(start, frame).every((value, i) => value === moved[frame * POSE_SIZE + i]);
  const moving = solids.filter((solid) => !isStill(solid)).map((solid) => solidExtent(solid, start));
  if (!moving.length) return bodies;
  const robot = extentOf(...moving.flatMap(({ low, high }) => [low, high]));
  const centre = triple((i) => (robot.low[i] + robot.high[i]) / 2);
  const opened = (solid: StagedSolid): StagedSolid => {
    if (solid.frame === WORLD || solid.shape.type !== 'box' || !isStill(solid)) return solid;
    const extent = solidExtent(solid, start);
    if (distanceTo(extent, centre) > 0 || longestSide(extent) < LEAST_RATIO * longestSide(robot))
      return solid;
    const pose = composePoses(poseIn(start, solid.frame), solid.pose);
    return { ...solid, frame: WORLD, pose, seeThrough: true };
  };
  return { ...bodies, solids: solids.map(opened) };
}
