import { listed, quoted, suggestion } from '../input/suggest.ts';
import { childOf, faultAt, type XmlElement } from '../input/xml.ts';
import { ifPositive, limitIn, numberIn, requiredText, textIn, tripleIn } from './attributes.ts';
import { UNLIMITED_TRAVEL, type JointType, type RobotJoint } from './model.ts';
import { originIn } from './urdf-links.ts';

const TYPES: JointType[] = ['revolute', 'continuous', 'prismatic', 'fixed', 'planar', 'floating', 'ball'];

function linkIn(joint: XmlElement, end: 'parent' | 'child'): string {
  const element = childOf(joint, end);
  if (element) return requiredText(element, 'link');
  throw faultAt(joint, `joint ${quoted(requiredText(joint, 'name'))} needs a <${end} link="…"/>.`);
}

function readRange(element: XmlElement, { name, type }: RobotJoint, notes: string[]): Partial<RobotJoint> {
  const limit = childOf(element, 'limit');
  // Within a <limit>, URDF takes an absent side for zero.
  const [min, max] = limit
    ? ['lower', 'upper'].map((key) => limitIn(limit, key) ?? 0)
    : [-Infinity, Infinity];
  if (min > max || min === Infinity || max === -Infinity)
    throw faultAt(limit ?? element, `joint ${quoted(name)} has its lower limit above its upper one.`);
  if (min === max) notes.push(`Joint ${quoted(name)} cannot move: both its limits are ${min}.`);
  if (max - min < Infinity) return { min, max };
  if (type === 'revolute' && min === -max) return { type: 'continuous' };
  const room = type === 'revolute' ? 2 * Math.PI : UNLIMITED_TRAVEL;
  const low = min > -Infinity ? min : Math.min(0, max) - room;
  const high = max < Infinity ? max : Math.max(0, min) + room;
  notes.push(`Joint ${quoted(name)} lacks a limit, and is kept within ${low} to ${high}.`);
  return { min: low, max: high };
}

export function readJoint(element: XmlElement, notes: string[]): RobotJoint {
  const name = requiredText(element, 'name');
  const typed = requiredText(element, 'type');
  const type = TYPES.find((known) => known === (typed === 'spherical' ? 'ball' : typed));
  if (!type)
    throw faultAt(element, `joint ${quoted(name)} cannot be ${quoted(typed)}. ${suggestion(typed, TYPES)}`);
  const [parent, child] = [linkIn(element, 'parent'), linkIn(element, 'child')];
  const joint: RobotJoint = { name, type, parent, child, origin: [originIn(element)] };
  if (type === 'fixed' || type === 'floating' || type === 'ball') return joint;

  const axis = tripleIn(childOf(element, 'axis'), 'xyz') ?? [1, 0, 0];
  if (!axis.some(Boolean)) throw faultAt(element, `the axis of joint ${quoted(name)} is zero.`);
  if (type === 'planar') return { ...joint, axis };
  const [limit, mimic] = [childOf(element, 'limit'), childOf(element, 'mimic')];
  const leader = textIn(mimic, 'joint');
  return {
    ...joint,
    axis,
    ...(type !== 'continuous' && readRange(element, joint, leader ? [] : notes)),
    ...(leader && {
      mimic: {
        joint: leader,
        multiplier: numberIn(mimic, 'multiplier') ?? 1,
        offset: numberIn(mimic, 'offset') ?? 0,
      },
    }),
    rateLimit: ifPositive(limitIn(limit, 'velocity')),
    forces: {
      torque: leader ? undefined : ifPositive(limitIn(limit, 'effort')),
      damping: ifPositive(numberIn(childOf(element, 'dynamics'), 'damping')),
    },
  };
}

/** The joint that a follower obeys in the end, and how. */
function leaderOf(
  follower: RobotJoint,
  joints: ReadonlyMap<string, RobotJoint>,
  at: XmlElement,
): { leader: RobotJoint; multiplier: number; offset: number } {
  let [leader, multiplier, offset] = [follower, 1, 0];
  for (let steps = 0; leader.mimic; steps++) {
    const { joint } = leader.mimic;
    const next = joints.get(joint);
    if (!next) {
      const advice = suggestion(joint, [...joints.keys()]);
      throw faultAt(at, `joint ${quoted(leader.name)} mimics ${quoted(joint)}, which is no joint. ${advice}`);
    }
    if (steps > joints.size) throw faultAt(at, `joint ${quoted(follower.name)} ends up mimicking itself.`);
    offset += multiplier * leader.mimic.offset;
    multiplier *= leader.mimic.multiplier;
    leader = next;
  }
  return { leader, multiplier, offset };
}

/** ROS never checks a follower's limits or its leader's wrapping, so files get both wrong. */
export function mendMimics(
  joints: readonly RobotJoint[],
  elements: readonly XmlElement[],
  notes: string[],
): void {
  const byName = new Map(joints.map((joint) => [joint.name, joint]));
  const ignored: string[] = [];
  joints.forEach((joint, i) => {
    if (!joint.mimic) return;
    const { leader, multiplier, offset } = leaderOf(joint, byName, elements[i]);
    if (leader.type === 'fixed' || multiplier === 0) {
      Object.assign(joint, { mimic: undefined, min: offset, max: offset });
      if (joint.type === 'continuous') joint.type = 'revolute';
      return;
    }
    const wraps = joint.type === 'continuous' && Number.isInteger(multiplier);
    if (leader.type === 'continuous' && !wraps) {
      Object.assign(leader, { type: 'revolute', min: -2 * Math.PI, max: 2 * Math.PI });
      notes.push(`Joint ${quoted(leader.name)} is kept within ±2π, since ${quoted(joint.name)} follows it.`);
    }
    if (joint.min === undefined || joint.max === undefined) return;
    const ends = [leader.min ?? 0, leader.max ?? 0].map((end) => multiplier * end + offset);
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    if (Math.max(low, joint.min) < Math.min(high, joint.max)) return;
    if (joint.min < joint.max && low < high) ignored.push(joint.name);
    joint.min = joint.max = undefined;
  });
  if (ignored.length)
    notes.push(
      `The limits of these mimic joints leave their leaders no room, and are ignored: ${listed(ignored)}.`,
    );
}
