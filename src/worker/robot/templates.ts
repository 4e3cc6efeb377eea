// Constraints from templates. Each is written so that the start meets it.
import { InputError } from '../../engine/input/error.ts';
import { composePoses, IDENTITY, invertPose, poseFrom, type Pose } from '../../engine/math/pose.ts';
import { AXES, minus, plus, times, vectorAt, type Vector3 } from '../../engine/math/vector3.ts';
import { leastBy } from '../../engine/math/arrays.ts';
import type { Bench } from './fitting.ts';
import { ROTATIONS } from './poser.ts';
import type { Edit, Site, Template } from './protocol.ts';
import { moveStop, siteEntry, tidyFrame, tidyState } from './stops.ts';

/** 5°, and a share of the robot's size. */
const TOLERANCES = { tilt: 0.0872665, position: 1e-3 };

export const DIRECTIONS = AXES.flatMap((axis) => [axis, times(axis, -1)]);

/** A turn that takes z to a unit vector. */
function zTo([x, y, z]: Vector3): Pose {
  return poseFrom(undefined, [0, Math.atan2(Math.hypot(x, y), z), x || y ? Math.atan2(y, x) : 0]);
}

/** The turn within a frame that puts z on whichever of its axes points up the most. */
export function uprightTurn(pose: Pose): Pose {
  return zTo(leastBy(DIRECTIONS, ([x, y, z]) => -(pose[6] * x + pose[7] * y + pose[8] * z)));
}

/** The start is first set exactly upright. If it cannot be, upright means as it is held there. */
function upright({ poser, stops }: Bench, site: Site): Edit[] {
  const { start } = poser.geometric;
  const pose = poser.poseOf(start, site);
  const turned = (turn: Pose): Site => ({ ...site, origin: composePoses(site.origin, turn) });
  const squared = turned(uprightTurn(pose));
  const { state, isThere } = poser.reach(poser.taskAt(squared, poseFrom(pose.slice(9)), ['yaw']), start);
  const isSquared = isThere && poser.isFree(tidyState(poser, state));
  const held = isSquared ? squared : turned(zTo(vectorAt(pose, 6)));
  const task = {
    name: 'upright',
    ...siteEntry(poser, held),
    free: ['x', 'y', 'z', 'yaw'],
    within: { tilt: TOLERANCES.tilt },
  };
  const wasUpright = poser.poseOf(start, squared)[8] > Math.cos(TOLERANCES.tilt / 50);
  return [
    { path: ['tasks', -1], value: task },
    ...(isSquared && !wasUpright ? moveStop(poser, stops[0], tidyState(poser, state)) : []),
  ];
}

export function constrain(bench: Bench, template: Template, links: readonly [string, string]): Edit[] {
  const { poser, stops } = bench;
  const [site, other] = links
    .map((link) => poser.frameOf(link))
    .map((frame): Site => (frame === poser.hand.frame ? poser.hand : { frame, origin: IDENTITY }));
  if (template === 'upright') return upright(bench, site);
  const [here, there] = [stops[0], stops[stops.length - 1]].map(({ state }) => poser.poseOf(state, site));
  if (template === 'both hands') {
    if (links[0] === links[1]) throw new InputError([], 'Choose two different links to hold with.');
    const linkPose = poser.poseOf(stops[0].state, { ...other, origin: IDENTITY });
    const to = siteEntry(poser, { ...other, origin: composePoses(invertPose(linkPose), here) });
    return [{ path: ['loops', -1], value: { name: 'both hands', from: siteEntry(poser, site), to } }];
  }
  const width = 10 ** Math.round(Math.log10(TOLERANCES.position * poser.size));
  const way = minus(vectorAt(there, 9), vectorAt(here, 9));
  const middle = plus(vectorAt(here, 9), way, 0.5);
  const task = (target: Pose, free: string[], within: object): Edit[] => [
    {
      path: ['tasks', -1],
      value: {
        name: template,
        ...siteEntry(poser, site),
        target: tidyFrame(poser, target),
        free: [...free, ...ROTATIONS],
        within,
      },
    },
  ];
  if (template === 'plane') return task(poseFrom([middle[0], middle[1], here[11]]), ['x', 'y'], { z: width });
  if (Math.hypot(...way) < width)
    throw new InputError([], `The start and the goal have ${links[0]} in one place, so they give no line.`);
  const along = [0, -Math.atan2(way[2], Math.hypot(way[0], way[1])), Math.atan2(way[1], way[0])];
  return task(poseFrom(middle, along), ['x'], { y: width, z: width });
}
