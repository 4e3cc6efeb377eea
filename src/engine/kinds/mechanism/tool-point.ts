// Where a robot's hand is. Its files do not say, but its makers' names for the links do.
import { WORLD, type Solid } from '../../collision/shape.ts';
import { leastBy } from '../../math/arrays.ts';
import { composePoses, IDENTITY, transformPoint } from '../../math/pose.ts';
import { ORIGIN, plus, type Vector3 } from '../../math/vector3.ts';
import { bodyLandmarks } from './landmarks.ts';
import type { Kinematics, LinkPoint } from './model.ts';

const TOOL = / (tcp|tool|ee|eef|(end)?effector|pinch|grasp|gripper frame) /;
const HAND = / (hand|palm|gripper|flange) /;
const FINGER = /finger|thumb|jaw|knuckle/;

/** The words of a name in lower case, each with a space on both sides. */
function wordsOf(name: string): string {
  const spaced = name.replace(/([a-z])([A-Z])/g, '$1 $2');
  return ` ${spaced} `.toLowerCase().replace(/[^a-z]+/g, ' ');
}

/** The mean of those points that a link carries, in its frame and with the joints between at zero. */
function middleOn(kinematics: Kinematics, link: number, points: readonly LinkPoint[]): Vector3 {
  const carried = points.flatMap(({ frame, point }) => {
    const chain = kinematics.chain(frame);
    const first = chain.findIndex(({ joint }) => joint.parent === link);
    if (first < 0) return [];
    const steps = chain.slice(first).flatMap(({ joint }) => [joint.origin, joint.tip]);
    return [transformPoint(steps.reduce(composePoses, IDENTITY), point)];
  });
  return carried.reduce((sum, point) => plus(sum, point, 1 / carried.length), ORIGIN);
}

/** A tool frame, else the point between a hand's fingers, else the middle of the outermost body that is no finger. */
export function toolPoint(kinematics: Kinematics, solids: readonly Solid[]): LinkPoint | undefined {
  const links = kinematics.linkNames.map((name, frame) => ({
    frame,
    words: wordsOf(name),
    depth: kinematics.chain(frame).filter(({ joint }) => joint.drive).length,
  }));
  const isFinger = ({ frame }: { frame: number }): boolean => FINGER.test(links[frame].words);
  const deepest = Math.max(...links.map((link) => (isFinger(link) ? 0 : link.depth)));
  const isOuter = (frame: number): boolean => links[frame].depth > deepest / 2;
  const named = (pattern: RegExp): number | undefined => {
    const found = links.filter((link) => pattern.test(link.words) && !isFinger(link) && isOuter(link.frame));
    return found.length ? leastBy(found, ({ depth }) => -depth).frame : undefined;
  };
  const tool = named(TOOL);
  if (tool !== undefined) return { frame: tool, point: ORIGIN };
  const middles = bodyLandmarks(
    kinematics,
    solids.filter(({ frame }) => frame !== WORLD),
  );
  const hand = named(HAND);
  if (hand !== undefined) return { frame: hand, point: middleOn(kinematics, hand, middles.filter(isFinger)) };
  return middles.find((middle) => !isFinger(middle) && isOuter(middle.frame)) ?? middles[0];
}
