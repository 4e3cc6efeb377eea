import type { Locator } from '../../files/locator.ts';
import { childrenOf, faultAt, type XmlElement } from '../../input/xml.ts';
import { ifPositive, numbersIn, requiredText, textIn } from '../attributes.ts';
import { variablesOf, type NamedPose, type Robot, type RobotJoint } from '../model.ts';
import { rotationVector } from '../rotation-vector.ts';
import { BodyTree } from './bodies.ts';
import { MjcfDocument, withIncludes } from './document.ts';
import { lookUp, readEqualities } from './equalities.ts';

/** `qpos` holds a quaternion, w first, where a joint has a rotation vector. */
function readKeyframe(element: XmlElement, index: number, { joints, home }: BodyTree): NamedPose {
  const widthOf = (joint: RobotJoint): number =>
    variablesOf(joint).length + Number(/ball|floating/.test(joint.type));
  const numbers =
    numbersIn(
      element,
      'qpos',
      1,
      joints.reduce((sum, joint) => sum + widthOf(joint), 0),
    ) ?? [];
  const values = new Map(home);
  for (const joint of joints) {
    const own = numbers.splice(0, widthOf(joint));
    if (own.length < widthOf(joint)) break;
    const [w, ...vector] = own.length > 1 ? own.splice(-4) : [];
    if (w !== undefined) own.push(...rotationVector([...vector, w]));
    variablesOf(joint).forEach((variable, i) => values.set(variable, own[i]));
  }
  return { name: textIn(element, 'name') ?? `key ${index}`, values };
}

/** Gives each joint that an actuator drives the largest torque that it can exert both ways. */
function readActuators(document: MjcfDocument, joints: readonly RobotJoint[]): void {
  const torques = new Map<string | undefined, number>();
  for (const given of document.section('actuator')) {
    const element = document.withDefaults(given, undefined, 'general');
    const limit = (key: string): number =>
      (textIn(element, `${key}limited`) !== 'false' &&
        Math.min(...(numbersIn(element, `${key}range`, 2) ?? [0]).map(Math.abs))) ||
      Infinity;
    // Only a motor's control is a force.
    const force = Math.min(limit('force'), element.name === 'motor' ? limit('ctrl') : Infinity);
    const joint = textIn(element, 'joint');
    torques.set(
      joint,
      (torques.get(joint) ?? 0) + force * Math.abs(numbersIn(element, 'gear', 1, 6)?.[0] ?? 1),
    );
  }
  for (const { name, forces } of joints)
    if (forces) forces.torque = ifPositive(Math.min(torques.get(name) ?? 0, forces.torque ?? Infinity));
}

export async function readMjcf(root: XmlElement, locator: Locator): Promise<Robot> {
  const document = new MjcfDocument(await withIncludes(root, locator));
  const tree = new BodyTree(document);
  const { links, joints, world, home, cones, unweighed } = tree;
  if (!links.length) throw faultAt(root, 'this model has no <body>.');
  const notes: string[] = [];
  const equalities = readEqualities(document, tree, notes);
  readActuators(document, joints);
  const excluded = document.section('contact').filter(({ name }) => name === 'exclude');
  const disabledPairs = excluded.map((element) => {
    const pair = [requiredText(element, 'body1'), requiredText(element, 'body2')] as const;
    for (const name of pair) lookUp(tree.poses, name, 'body', element);
    return pair;
  });
  const poses = document.section('keyframe').map((element, i) => readKeyframe(element, i, tree));
  const neglected = [
    ...tree.neglected,
    ...(document.section('tendon').length ? ['tendons'] : []),
    ...(childrenOf(document.root, 'option').some((option) => textIn(option, 'gravity'))
      ? ['gravity option']
      : []),
  ];
  const name = textIn(root, 'model') ?? '';
  const parts = { links, joints, world, ...equalities, cones, disabledPairs, poses, home, unweighed };
  return { format: 'mjcf', file: root.file, name, ...parts, groups: new Map(), neglected, notes };
}
