import { WORLD_NAME } from '../../collision/shape.ts';
import { quoted, suggestion } from '../../input/suggest.ts';
import { faultAt, type XmlElement } from '../../input/xml.ts';
import { composePoses, invertPose, poseFrom, type Pose } from '../../math/pose.ts';
import { vectorAt } from '../../math/vector3.ts';
import { numbersIn, requiredText, textIn, tripleIn } from '../attributes.ts';
import { frameOf } from '../frames.ts';
import type { Coupling, RobotJoint, RobotLoop } from '../model.ts';
import type { BodyTree } from './bodies.ts';
import type { MjcfDocument } from './document.ts';
import { poseAt, quaternionFrom } from './poses.ts';

export function lookUp<T>(table: ReadonlyMap<string, T>, name: string, what: string, at: XmlElement): T {
  const found = table.get(name);
  if (found !== undefined) return found;
  throw faultAt(at, `there is no ${what} ${quoted(name)}. ${suggestion(name, [...table.keys()])}`);
}

/** The two frames that must meet. Given by bodies, they are the ones that do as the file draws them. */
function endsOf(element: XmlElement, tree: BodyTree): { link: string; pose: Pose }[] {
  if (textIn(element, 'site1'))
    return ['site1', 'site2'].map((key) => lookUp(tree.sites, requiredText(element, key), 'site', element));
  const links = [requiredText(element, 'body1'), textIn(element, 'body2') ?? WORLD_NAME];
  const [first, second] = links.map((link) => lookUp(tree.poses, link, 'body', element));
  const drawn = composePoses(invertPose(first), second);
  const anchor = poseFrom(tripleIn(element, 'anchor'));
  const stated = element.name === 'weld' ? numbersIn(element, 'relpose', 7) : undefined;
  // A weld's anchor is in the second body, and its stated pose is that of the anchor in the first.
  const inFirst = stated?.slice(3).some(Boolean)
    ? poseAt(vectorAt(stated), quaternionFrom(stated.slice(3), element))
    : composePoses(drawn, anchor);
  const poses =
    element.name === 'weld' ? [inFirst, anchor] : [anchor, composePoses(invertPose(drawn), anchor)];
  return links.map((link, i) => ({ link, pose: poses[i] }));
}

function readLoop(element: XmlElement, tree: BodyTree): RobotLoop {
  const [from, to] = endsOf(element, tree).map(({ link, pose }) => ({ link, origin: frameOf(pose) }));
  if (from.link === to.link) throw faultAt(element, `both ends are on body ${quoted(to.link)}.`);
  const swivels = element.name === 'connect' || numbersIn(element, 'torquescale', 1)?.[0] === 0;
  return { name: textIn(element, 'name') ?? `${from.link} to ${to.link}`, from, to, swivels };
}

/** A linear coupling becomes a mimic, which saves a variable and an equation. */
function asMimic(
  { offset, leaderOffset, coefficients }: Coupling,
  joint: RobotJoint,
  leader: RobotJoint,
): boolean {
  const [constant, multiplier, ...higher] = coefficients;
  const wraps = joint.type === 'continuous' && Number.isInteger(multiplier);
  if (joint === leader || joint.mimic || leader.mimic || !multiplier || higher.some(Boolean)) return false;
  if (leader.type === 'continuous' && !wraps) return false;
  joint.mimic = { joint: leader.name, multiplier, offset: offset + constant - multiplier * leaderOffset };
  return true;
}

export function readEqualities(
  document: MjcfDocument,
  tree: BodyTree,
  notes: string[],
): { loops: RobotLoop[]; couplings: Coupling[] } {
  const scalars = new Map(tree.joints.filter(({ axis }) => axis).map((joint) => [joint.name, joint]));
  const loops: RobotLoop[] = [];
  const couplings: Coupling[] = [];
  for (const given of document.section('equality')) {
    const element = document.withDefaults(given, undefined, 'equality');
    if (textIn(element, 'active') === 'false') continue;
    if (element.name === 'connect' || element.name === 'weld') loops.push(readLoop(element, tree));
    else if (element.name !== 'joint')
      notes.push(
        `The <${element.name}> equality on line ${element.line} is not read, so nothing keeps to it.`,
      );
    else {
      const names = [requiredText(element, 'joint1'), textIn(element, 'joint2') ?? []].flat();
      const [joint, leader] = names.map((name) => lookUp(scalars, name, 'hinge or slide', element));
      const [offset, leaderOffset = 0] = names.map((name) => tree.home.get(name) ?? 0);
      const stated = numbersIn(element, 'polycoef', 1, 5) ?? [];
      const coefficients = [0, 1, 0, 0, 0].map((usual, i) => stated[i] ?? usual);
      const coupling = { joint: joint.name, offset, leader: leader?.name, leaderOffset, coefficients };
      if (leader && asMimic(coupling, joint, leader)) continue;
      couplings.push(coupling);
      // A polynomial of an angle does not come back after a full turn.
      for (const end of leader ? [joint, leader] : [joint])
        if (end.type === 'continuous')
          Object.assign(end, { type: 'revolute', min: -2 * Math.PI, max: 2 * Math.PI });
    }
  }
  return { loops, couplings };
}
