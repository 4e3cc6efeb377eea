import { listed, quoted } from '../input/suggest.ts';
import { childrenOf, faultAt, type XmlElement } from '../input/xml.ts';
import { numbersIn, requiredText, textIn } from './attributes.ts';
import { variablesOf, type JointType, type NamedPose, type Robot } from './model.ts';
import { rotationVector } from './rotation-vector.ts';

const DEEPEST_GROUP = 64;

/** An SRDF often outlives a change to its URDF. As in MoveIt, what it says of unknown names is passed over. */
class Strangers {
  readonly names = new Set<string>();

  known(name: string, among: { has(name: string): boolean }): boolean {
    if (!among.has(name)) this.names.add(name);
    return among.has(name);
  }
}

function readGroups(
  root: XmlElement,
  robot: Robot,
  joints: ReadonlyMap<string, unknown>,
  strangers: Strangers,
): Map<string, string[]> {
  const carriers = new Map(robot.joints.toReversed().map((joint) => [joint.child, joint]));
  const elements = new Map(childrenOf(root, 'group').map((group) => [requiredText(group, 'name'), group]));
  const links = new Set([...robot.links.map(({ name }) => name), 'world']);
  const above = (link: string): string[] => {
    const way = new Set<string>();
    for (let joint = carriers.get(link); joint && !way.has(joint.name); joint = carriers.get(joint.parent))
      way.add(joint.name);
    return [...way].reverse();
  };
  const groups = new Map<string, string[]>();
  const membersOf = (member: XmlElement, open: readonly string[]): string[] => {
    if (member.name === 'chain') {
      const ends = [requiredText(member, 'base_link'), requiredText(member, 'tip_link')];
      if (!ends.every((link) => strangers.known(link, links))) return [];
      const [up, down] = ends.map(above);
      return [...up.filter((name) => !down.includes(name)), ...down.filter((name) => !up.includes(name))];
    }
    const name = textIn(member, 'name') ?? '';
    if (member.name === 'joint') return strangers.known(name, joints) ? [name] : [];
    if (member.name === 'link') return strangers.known(name, links) ? above(name).slice(-1) : [];
    return member.name === 'group' && strangers.known(name, elements) ? jointsOf(name, member, open) : [];
  };
  const jointsOf = (name: string, at: XmlElement, open: readonly string[]): string[] => {
    const element = elements.get(name) as XmlElement;
    if (open.includes(name) || open.length > DEEPEST_GROUP)
      throw faultAt(at, `group ${quoted(name)} contains itself.`);
    const found = groups.get(name) ?? [
      ...new Set(element.children.flatMap((member) => membersOf(member, [...open, name]))),
    ];
    groups.set(name, found);
    return found;
  };
  return new Map([...elements].map(([name, element]) => [name, jointsOf(name, element, [])]));
}

function readPose(
  element: XmlElement,
  joints: ReadonlyMap<string, JointType>,
  strangers: Strangers,
): NamedPose {
  const values = childrenOf(element, 'joint').flatMap((joint) => {
    const name = requiredText(joint, 'name');
    const type = strangers.known(name, joints) ? joints.get(name) : 'fixed';
    const variables = variablesOf({ name, type });
    // A floating joint's orientation is a quaternion there.
    const given = variables.length && numbersIn(joint, 'value', type === 'floating' ? 7 : variables.length);
    if (!given) return [];
    const numbers = type === 'floating' ? [...given.slice(0, 3), ...rotationVector(given.slice(3))] : given;
    return variables.map((variable, i) => [variable, numbers[i]] as const);
  });
  return { name: requiredText(element, 'name'), group: textIn(element, 'group'), values: new Map(values) };
}

function readDisabledPairs(
  root: XmlElement,
  robot: Robot,
  strangers: Strangers,
): (readonly [string, string])[] {
  const links = new Set([...robot.links.map(({ name }) => name), 'world']);
  const pairsIn = (tag: string): (readonly [string, string])[] =>
    childrenOf(root, tag)
      .map((pair) => [requiredText(pair, 'link1'), requiredText(pair, 'link2')] as const)
      .filter((pair) => pair.every((link) => strangers.known(link, links)));
  const enabled = new Set(pairsIn('enable_collisions').map((pair) => pair.toSorted().join('\n')));
  const loners = new Set(
    childrenOf(root, 'disable_default_collisions').map((tag) => requiredText(tag, 'link')),
  );
  const byDefault = [...loners]
    .filter((link) => strangers.known(link, links))
    .flatMap((link) => robot.links.map(({ name }) => [link, name] as const))
    .filter((pair) => !enabled.has(pair.toSorted().join('\n')));
  return [...byDefault, ...pairsIn('disable_collisions')];
}

/** The robot with the SRDF's groups, named poses, disabled pairs and virtual joint. */
export function withSrdf(robot: Robot, root: XmlElement): Robot {
  if (root.name !== 'robot' || childrenOf(root, 'link').length)
    throw faultAt(root, 'this is not an SRDF, which is a <robot> of groups and disabled pairs.');
  const joints = new Map(robot.joints.map(({ name, type }) => [name, type]));
  let virtualJoint: Robot['virtualJoint'];
  for (const element of childrenOf(root, 'virtual_joint')) {
    const [name, type] = [requiredText(element, 'name'), textIn(element, 'type')];
    if (joints.has(name)) continue;
    if (type === 'planar' || type === 'floating') virtualJoint = { name, type };
    joints.set(name, virtualJoint?.name === name ? virtualJoint.type : 'fixed');
  }
  const strangers = new Strangers();
  const groups = readGroups(root, robot, joints, strangers);
  const poses = childrenOf(root, 'group_state').map((element) => readPose(element, joints, strangers));
  const disabledPairs = [...robot.disabledPairs, ...readDisabledPairs(root, robot, strangers)];
  const notes = [...robot.notes];
  if (strangers.names.size)
    notes.push(`The SRDF names links, joints or groups that do not exist: ${listed([...strangers.names])}.`);
  return { ...robot, groups, poses: [...robot.poses, ...poses], disabledPairs, virtualJoint, notes };
}
