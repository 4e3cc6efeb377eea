// `move` picks the joints that are variables. The others are fixed where they are held.
import { InputError } from '../../input/error.ts';
import { listed, quoted, suggestion } from '../../input/suggest.ts';
import { times, vectorAt } from '../../math/vector3.ts';
import { frameOf } from '../../robots/frames.ts';
import { variablesOf, type Triple } from '../../robots/model.ts';
import { ballPose, turnPose } from './ball-joints.ts';
import { readAxis } from './joints.ts';
import type { JointEntry, MechanismFile, MechanismInput, Sourced } from './schema.ts';

type Entry = Sourced<JointEntry>;

/** A joint's value is multiplier · leader + offset. */
export interface Following {
  readonly leader: Entry;
  readonly multiplier: number;
  readonly offset: number;
}

export const isLeader = ({ type, mimic }: JointEntry): boolean => type !== 'fixed' && !mimic;

/** The joints from which a link hangs, the nearest first. */
export function jointsAbove<J extends Pick<JointEntry, 'parent' | 'child'>>(
  link: string,
  joints: readonly J[],
): J[] {
  const carriers = new Map(joints.toReversed().map((joint) => [joint.child, joint]));
  const way = new Set<J>();
  for (let joint = carriers.get(link); joint && !way.has(joint); joint = carriers.get(joint.parent))
    way.add(joint);
  return [...way];
}

/** Whom each mimic joint obeys in the end. A chain that breaks off or circles is left for `readDrives` to refuse. */
export function followersOf(joints: readonly Entry[]): Map<string, Following> {
  const byName = new Map(joints.map((joint) => [joint.name, joint]));
  const followers = new Map<string, Following>();
  for (const joint of joints.filter(({ mimic }) => mimic)) {
    let leader: Entry | undefined = joint;
    let [multiplier, offset] = [1, 0];
    for (let steps = 0; leader?.mimic && steps < joints.length; steps++) {
      offset += multiplier * (leader.mimic.offset ?? 0);
      multiplier *= leader.mimic.multiplier ?? 1;
      leader = byName.get(leader.mimic.joint);
    }
    if (leader && isLeader(leader) && multiplier) followers.set(joint.name, { leader, multiplier, offset });
  }
  return followers;
}

/** The joints that `move` names, in its order. A group may also list fixed joints and followers. */
export function movedJoints(
  move: NonNullable<MechanismInput['move']>,
  joints: readonly Entry[],
  groups: ReadonlyMap<string, readonly string[]>,
): Entry[] {
  const named = (name: string): Entry[] =>
    joints.filter((joint) => joint.name === name || joint.whole === name);
  const chosen = [move].flat().flatMap((name, i) => {
    const field = Array.isArray(move) ? ['move', i] : ['move'];
    const [found, group] = [named(name), groups.get(name)];
    if (group && !(Array.isArray(move) && found.some(isLeader))) return group.flatMap(named).filter(isLeader);
    const [{ type, mimic } = {} as Partial<Entry>] = found;
    if (type === 'fixed') throw new InputError(field, `joint ${quoted(name)} is fixed.`);
    if (mimic && move.includes(mimic.joint)) return [];
    if (mimic)
      throw new InputError(field, `joint ${quoted(name)} follows ${quoted(mimic.joint)}. Name that one.`);
    if (found.length) return found;
    const known = [
      ...groups.keys(),
      ...new Set(joints.filter(isLeader).map((joint) => joint.whole ?? joint.name)),
    ];
    const hint = groups.size || Array.isArray(move) ? '' : ' Groups come from an SRDF, and there is none.';
    throw new InputError(
      field,
      `there is no joint or group ${quoted(name)}. ${suggestion(name, known)}${hint}`,
    );
  });
  if (!chosen.length) throw new InputError(['move'], 'names no joint that can move.');
  return [...new Set(chosen)];
}

function fixedAt(joint: Entry, values: readonly number[]): Entry {
  const { name, whole, partial, field, parent, child, origin, dh, tip = [] } = joint;
  const [value] = values;
  const fixed = { name, whole, partial, field, parent, child, origin, type: 'fixed', held: true } as const;
  if (dh) {
    const key = joint.type === 'prismatic' ? 'd' : 'theta';
    return { ...fixed, tip, dh: { ...dh, [key]: (dh[key] ?? 0) + value } };
  }
  const axis = readAxis(joint, [...field, 'axis']);
  const motion =
    joint.type === 'prismatic'
      ? { xyz: times(axis, value) as Triple }
      : frameOf(joint.type === 'ball' ? ballPose(vectorAt(values)) : turnPose(axis, value));
  return { ...fixed, tip: [motion, ...[tip].flat()] };
}

/** The joints with those in `held` and their followers fixed, and the moving ones in the order of `moving`. */
export function withHeldJoints(
  joints: readonly Entry[],
  moving: readonly Entry[],
  held: ReadonlyMap<string, number>,
): Entry[] {
  const queue = [...moving];
  return joints.map((joint) => {
    if (moving.includes(joint)) return queue.shift() as Entry;
    const values = variablesOf(joint).flatMap((name) => held.get(name) ?? []);
    return values.length ? fixedAt(joint, values) : joint;
  });
}

/** A loop that will not close is often stiff only because `move` leaves out its passive joints. */
export function withHeldJointsNamed(error: unknown, { loops = [], joints }: MechanismFile): unknown {
  if (!(error instanceof InputError)) return error;
  const loop = loops.find(({ name }) => error.reason.includes(`loop "${name}"`));
  if (!loop) return error;
  const [up, down] = [loop.from, loop.to].map(({ link }) => jointsAbove(link, joints));
  const held = [...up, ...down].filter((joint) => joint.held && up.includes(joint) !== down.includes(joint));
  if (!held.length) return error;
  const advice = `"move" leaves out these joints of that loop, which holds them still: ${listed(held.map(({ name }) => name))}.`;
  return new InputError(error.field, `${error.reason.replace(/\.$/, '')}. ${advice}`);
}
