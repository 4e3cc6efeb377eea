import { WORLD_NAME } from '../collision/shape.ts';
import { quoted, suggestion } from '../input/suggest.ts';
import { childOf, childrenOf, faultAt, type XmlElement } from '../input/xml.ts';
import { requiredText, textIn, tripleIn } from './attributes.ts';
import { MOST_LINKS, type Robot, type RobotJoint, type RobotLoop } from './model.ts';
import { mendMimics, readJoint } from './urdf-joints.ts';
import { localName, readLinks } from './urdf-links.ts';

type CheckLink = (name: string, at: XmlElement) => string;

function drakeTags(owner: XmlElement, name: string): XmlElement[] {
  return owner.children.filter((child) => localName(child) === name);
}

function readBallConstraint(element: XmlElement, checkLink: CheckLink): RobotLoop {
  const part = (name: string): XmlElement => {
    const [found] = drakeTags(element, `ball_constraint_${name}`);
    if (found) return found;
    throw faultAt(element, `<${element.name}> needs a <${element.name}_${name}>.`);
  };
  const end = (body: string, point: string): RobotLoop['from'] => ({
    link: checkLink(requiredText(part(body), 'name'), element),
    origin: { xyz: tripleIn(part(point), 'value') },
  });
  const [from, to] = [end('body_A', 'p_AP'), end('body_B', 'p_BQ')];
  if (from.link === to.link) throw faultAt(element, `both ends are on link ${quoted(to.link)}.`);
  return { name: `${from.link} to ${to.link}`, from, to, swivels: true };
}

/** Drake's way to disable pairs: groups of links, each of which ignores some groups. */
function readFilterGroups(root: XmlElement): [string, string][] {
  const groups = drakeTags(root, 'collision_filter_group').filter(
    (group) => textIn(group, 'ignore') !== 'true',
  );
  const membersOf = (group: XmlElement): string[] => [
    ...new Set(drakeTags(group, 'member').map((member) => requiredText(member, 'link'))),
  ];
  const members = new Map(groups.map((group) => [textIn(group, 'name'), membersOf(group)]));
  const pairs: [string, string][] = [];
  for (const group of groups) {
    for (const ignored of drakeTags(group, 'ignored_collision_filter_group')) {
      const [ours, theirs] = [group, ignored].map((owner) => members.get(textIn(owner, 'name')) ?? []);
      if (pairs.length + ours.length * theirs.length > MOST_LINKS ** 2)
        throw faultAt(group, 'the filter groups name too many pairs.');
      for (const a of ours) for (const b of theirs) pairs.push([a, b]);
    }
  }
  return pairs;
}

function checkNamesDiffer(elements: readonly XmlElement[], what: string): void {
  if (elements.length > MOST_LINKS)
    throw faultAt(elements[MOST_LINKS], `a robot may have at most ${MOST_LINKS} ${what}s.`);
  const seen = new Map<string, XmlElement>();
  for (const element of elements) {
    const name = requiredText(element, 'name');
    const first = seen.get(name);
    if (first)
      throw faultAt(element, `there is already a ${what} named ${quoted(name)}, on line ${first.line}.`);
    seen.set(name, element);
  }
}

/** A second joint onto a link closes a loop, but a ring of joints that hangs from nothing has no root. */
function checkRooted(joints: readonly RobotJoint[], elements: readonly XmlElement[]): void {
  const children = new Set(joints.map(({ child }) => child));
  const reached = new Set(joints.map(({ parent }) => parent).filter((link) => !children.has(link)));
  reached.add(WORLD_NAME);
  for (const link of reached) for (const { parent, child } of joints) if (parent === link) reached.add(child);
  const loose = joints.findIndex(({ parent, child }) => parent === child || !reached.has(parent));
  if (loose >= 0)
    throw faultAt(
      elements[loose],
      `joint ${quoted(joints[loose].name)} hangs from a link that hangs from itself.`,
    );
}

export function readUrdf(root: XmlElement): Robot {
  const elements = childrenOf(root, 'joint');
  checkNamesDiffer(childrenOf(root, 'link'), 'link');
  checkNamesDiffer(elements, 'joint');
  const notes: string[] = [];
  const links = readLinks(root, notes);
  if (!links.length) {
    const hint = childrenOf(root, 'group').length
      ? ' It is an SRDF, which goes beside a URDF as "srdf".'
      : '';
    throw faultAt(root, `this robot has no <link>.${hint}`);
  }
  const names = new Set([WORLD_NAME, ...links.map(({ name }) => name)]);
  const checkLink: CheckLink = (name, at) => {
    if (names.has(name)) return name;
    throw faultAt(at, `there is no link ${quoted(name)}. ${suggestion(name, [...names])}`);
  };
  const joints = elements.map((element) => readJoint(element, notes));
  joints.forEach(({ parent, child }, i) => [parent, child].forEach((link) => checkLink(link, elements[i])));
  checkRooted(joints, elements);
  mendMimics(joints, elements, notes);
  if (drakeTags(root, 'linear_bushing_rpy').length)
    notes.push("Drake's bushings are springs and not constraints, so the loops that they close stay open.");
  return {
    format: 'urdf',
    file: root.file,
    name: textIn(root, 'name') ?? '',
    links: links.filter(({ name }) => name !== WORLD_NAME),
    joints,
    world: links.find(({ name }) => name === WORLD_NAME)?.shapes ?? [],
    loops: drakeTags(root, 'ball_constraint').map((element) => readBallConstraint(element, checkLink)),
    couplings: [],
    disabledPairs: readFilterGroups(root),
    groups: new Map(),
    poses: [],
    home: new Map(),
    neglected: elements.some((joint) => Number(textIn(childOf(joint, 'dynamics'), 'friction')))
      ? ['friction']
      : [],
    turnsGltf: Object.entries(root.attributes).some((pair) => /^xmlns:.*drake/.test(pair.join())),
    notes,
  };
}
