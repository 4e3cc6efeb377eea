import { WORLD_NAME } from '../../collision/shape.ts';
import { quoted } from '../../input/suggest.ts';
import { childOf, faultAt, type XmlElement } from '../../input/xml.ts';
import { composePoses, IDENTITY, poseFrom, transformPoint, type Pose } from '../../math/pose.ts';
import { turnAbout } from '../../math/quaternion.ts';
import { AXES, minus, ORIGIN, times } from '../../math/vector3.ts';
import { ifPositive, numberIn, numbersIn, textIn, tripleIn } from '../attributes.ts';
import { frameOf } from '../frames.ts';
import {
  MOST_LINKS,
  UNLIMITED_TRAVEL,
  variablesOf,
  type JointType,
  type RobotJoint,
  type RobotLink,
  type RobotShape,
  type Triple,
} from '../model.ts';
import { rotationVector } from '../rotation-vector.ts';
import type { MjcfDocument } from './document.ts';
import { GeomReader, type Geom } from './geoms.ts';
import { inertialOf, isUnweighed, readInertial } from './inertia.ts';
import { direction, poseAt, poseIn, turnOf } from './poses.ts';

const TYPES = new Map<string, JointType>(
  Object.entries({ hinge: 'revolute', slide: 'prismatic', ball: 'ball', free: 'floating' } as const),
);
const GENERATORS = ['replicate', 'attach', 'composite', 'flexcomp'];

/** An element of a body, with the pose of the <frame>s around it and the class that it inherits. */
interface Member {
  readonly element: XmlElement;
  readonly frame: Pose;
  readonly inherited: string | undefined;
}

/** The tree of bodies as links and joints, in the file's order, which is that of MuJoCo's `qpos`. */
export class BodyTree {
  readonly links: RobotLink[] = [];
  readonly joints: RobotJoint[] = [];
  readonly world: RobotShape[];
  /** The values at which the bodies stand as the file draws them: MuJoCo's `qpos0`. */
  readonly home = new Map<string, number>();
  /** The pose of each body in the world there. */
  readonly poses = new Map<string, Pose>([[WORLD_NAME, IDENTITY]]);
  readonly sites = new Map<string, { link: string; pose: Pose }>();
  /** The largest angle of each ball joint that has one. */
  readonly cones = new Map<string, number>();
  readonly unweighed: string[] = [];
  readonly neglected = new Set<string>();
  private readonly geoms: GeomReader;
  private readonly jointNames = new Set<string>();

  constructor(private readonly document: MjcfDocument) {
    this.geoms = new GeomReader(document);
    const members = this.membersOf(document.section('worldbody'), IDENTITY, undefined);
    this.world = this.geomsOf(members).flatMap(({ shape }) => shape ?? []);
    this.readOffspring(members, WORLD_NAME);
    // A site marks a tool or a sensor, so tasks may name it as they do a link.
    for (const [name, { link, pose }] of this.sites) {
      if (this.poses.has(name) || this.links.length >= MOST_LINKS) continue;
      this.links.push({ name, shapes: [] });
      this.joints.push({
        name: `${name} site`,
        type: 'fixed',
        parent: link,
        child: name,
        origin: [frameOf(pose)],
      });
    }
  }

  private membersOf(elements: readonly XmlElement[], frame: Pose, inherited: string | undefined): Member[] {
    return elements.flatMap((element) => {
      if (GENERATORS.includes(element.name))
        throw faultAt(
          element,
          `<${element.name}> is not read. Save the model from MuJoCo, which writes it out in full.`,
        );
      if (element.name !== 'frame') return { element, frame, inherited };
      const inner = composePoses(frame, poseIn(element, this.document));
      return this.membersOf(element.children, inner, textIn(element, 'childclass') ?? inherited);
    });
  }

  private ofKind(members: readonly Member[], ...kinds: string[]): Member[] {
    return members
      .filter(({ element }) => kinds.includes(element.name))
      .map((member) => ({
        ...member,
        element: this.document.withDefaults(member.element, member.inherited),
      }));
  }

  private geomsOf(members: readonly Member[]): Geom[] {
    return this.ofKind(members, 'geom').map(({ element, frame }) => this.geoms.read(element, frame));
  }

  private readOffspring(members: readonly Member[], link: string): void {
    for (const { element, frame } of this.ofKind(members, 'site')) {
      const name = textIn(element, 'name');
      if (name) this.sites.set(name, { link, pose: composePoses(frame, poseIn(element, this.document)) });
    }
    for (const member of members) if (member.element.name === 'body') this.readBody(member, link);
  }

  private readBody({ element, frame, inherited }: Member, parent: string): void {
    const name = textIn(element, 'name') ?? `body ${this.poses.size}`;
    if (this.poses.has(name)) throw faultAt(element, `there is already a body named ${quoted(name)}.`);
    const pose = composePoses(frame, poseIn(element, this.document));
    this.poses.set(name, composePoses(this.poses.get(parent) as Pose, pose));
    const members = this.membersOf(element.children, IDENTITY, textIn(element, 'childclass') ?? inherited);
    const joints = this.ofKind(members, 'joint', 'freejoint');
    if (this.links.length + joints.length >= MOST_LINKS)
      throw faultAt(element, `a robot may have at most ${MOST_LINKS} links.`);
    if (!joints.length)
      this.joints.push({ name: `${name} weld`, type: 'fixed', parent, child: name, origin: [frameOf(pose)] });
    // Several joints of one body follow each other, through links without mass or shape.
    let carrier = parent;
    joints.forEach((member, i) => {
      const partial = i < joints.length - 1;
      const fallback = joints.length > 1 ? `${name}_joint${i + 1}` : `${name}_joint`;
      const joint = this.readJoint(member, textIn(member.element, 'name') ?? fallback, i ? IDENTITY : pose);
      const child = partial ? `${joint.name} carriage` : name;
      if (partial) this.links.push({ name: child, shapes: [] });
      this.joints.push({ ...joint, parent: carrier, child, partial });
      carrier = child;
    });

    if (Number(textIn(element, 'gravcomp'))) this.neglected.add('gravcomp');
    const geoms = this.geomsOf(members);
    const stated =
      textIn(this.document.compiler, 'inertiafromgeom') === 'true' ? undefined : childOf(element, 'inertial');
    if (!stated && geoms.some(isUnweighed)) this.unweighed.push(name);
    const inertial = stated ? readInertial(stated, this.document) : inertialOf(geoms);
    this.links.push({ name, shapes: geoms.flatMap(({ shape }) => shape ?? []), inertial });
    this.readOffspring(members, name);
  }

  private readJoint(
    { element, frame }: Member,
    name: string,
    pose: Pose,
  ): Omit<RobotJoint, 'parent' | 'child'> {
    const typed = element.name === 'freejoint' ? 'free' : (textIn(element, 'type') ?? 'hinge');
    const type = TYPES.get(typed);
    if (!type) throw faultAt(element, `a joint cannot be ${quoted(typed)}. Use hinge, slide, ball or free.`);
    if (this.jointNames.has(name)) throw faultAt(element, `there is already a joint named ${quoted(name)}.`);
    this.jointNames.add(name);
    for (const key of ['armature', 'frictionloss']) if (Number(textIn(element, key))) this.neglected.add(key);
    if (type === 'floating') {
      // A free joint's values are the body's whole pose.
      const values = [...pose.slice(9), ...rotationVector(turnOf(pose))];
      variablesOf({ name, type }).forEach((variable, i) => this.home.set(variable, values[i]));
      return { name, type, origin: [] };
    }
    const unit = type === 'prismatic' ? 1 : this.document.angleUnit;
    const [min = 0, max = 0] = numbersIn(element, 'range', 2)?.map((end) => end * unit) ?? [];
    const isLimited = textIn(element, 'limited') !== 'false' && (min !== 0 || max !== 0);
    if (isLimited && min > max) throw faultAt(element, `the range of joint ${quoted(name)} runs backwards.`);
    const anchor = transformPoint(frame, tripleIn(element, 'pos') ?? ORIGIN);
    const origin = [frameOf(composePoses(pose, poseFrom(anchor)))];
    const back = { xyz: times(anchor, -1) as Triple };
    if (type === 'ball') {
      if (isLimited) this.cones.set(name, max);
      return { name, type, origin, tip: [back] };
    }
    const given = direction(tripleIn(element, 'axis') ?? AXES[2], element, 'axis');
    const axis = minus(transformPoint(frame, given), transformPoint(frame, ORIGIN)) as Triple;
    // The body stands as it is drawn when the joint's value is `ref`.
    const ref = (numberIn(element, 'ref') ?? 0) * unit;
    this.home.set(name, ref);
    const undo = type === 'prismatic' ? poseFrom(times(axis, -ref)) : poseAt(ORIGIN, turnAbout(axis, -ref));
    const open =
      type === 'prismatic'
        ? { min: ref - UNLIMITED_TRAVEL, max: ref + UNLIMITED_TRAVEL }
        : { type: 'continuous' as const };
    const stiffness = ifPositive(numberIn(element, 'stiffness'));
    const forces = {
      damping: ifPositive(numberIn(element, 'damping')),
      stiffness,
      rest: stiffness && (numberIn(element, 'springref') ?? 0) * unit,
      torque: ifPositive(numbersIn(element, 'actuatorfrcrange', 2)?.[1]),
    };
    return {
      name,
      type,
      origin,
      axis,
      tip: [frameOf(undo), back],
      ...(isLimited ? { min, max } : open),
      forces,
    };
  }
}
