import type { ShapeEntry } from '../../collision/schema.ts';
import { WORLD_NAME } from '../../collision/shape.ts';
import { formulaName } from '../../formula/maker-names.ts';
import { InputError } from '../../input/error.ts';
import { quoted } from '../../input/suggest.ts';
import {
  variablesOf,
  type Coupling,
  type Robot,
  type RobotJoint,
  type RobotShape,
} from '../../robots/model.ts';
import type { RobotField } from '../../robots/robot-field.ts';
import { jointsAbove } from './held-joints.ts';
import type { JointInput, LinkEntry, MechanismFile, MechanismInput, Sourced } from './schema.ts';

/** Carries all the roots of a robot that stands elsewhere than at the origin. */
const MOUNT = 'robot mount';
const FIELD = ['robot'];

export interface RobotParts {
  readonly links: LinkEntry[];
  readonly joints: Sourced<JointInput>[];
  readonly world: ShapeEntry[];
  readonly loops: NonNullable<MechanismFile['loops']>;
  readonly constraints: string[];
}

function shapesOf(shapes: readonly RobotShape[]): ShapeEntry[] {
  const hasVisuals = shapes.some(({ collides }) => !collides);
  return shapes.map(({ entry, collides, drawn }) => ({
    ...entry,
    collide: collides,
    ...(!drawn && hasVisuals && { role: 'collision' }),
  }));
}

function jointOf({ forces, ...joint }: RobotJoint, hasDynamics: boolean): Sourced<JointInput> {
  if (!hasDynamics) return { ...joint, field: FIELD };
  // A spring winds up, so its joint cannot wrap around.
  const winds = forces?.stiffness && joint.type === 'continuous';
  const range = winds ? ({ type: 'revolute', min: -2 * Math.PI, max: 2 * Math.PI } as const) : {};
  return { ...joint, ...forces, ...range, field: FIELD };
}

function formulaOf({ joint, offset, leader, leaderOffset, coefficients }: Coupling): string {
  const terms = coefficients.flatMap((coefficient, power) => {
    if (!power) return String(coefficient + offset);
    return coefficient && leader ? `${coefficient}*(${formulaName(leader)} - ${leaderOffset})^${power}` : [];
  });
  return `${formulaName(joint)} = ${terms.join(' + ')}`;
}

function coneOf([name, angle]: readonly [string, number]): string {
  const squares = variablesOf({ name, type: 'ball' }).map((variable) => `${formulaName(variable)}^2`);
  return `${squares.join(' + ')} <= ${angle * angle}`;
}

/** The SRDF's virtual joint becomes the base only if the problem asks for it to move. */
function baseOf(
  robot: Robot,
  { base }: RobotField,
  move: MechanismInput['move'],
): Pick<JointInput, 'name' | 'type'> {
  const { virtualJoint: virtual } = robot;
  const moved = [move ?? []].flat().flatMap((name) => robot.groups.get(name) ?? name);
  const isAsked =
    virtual && moved.some((name) => name === virtual.name || name.startsWith(`${virtual.name}.`));
  if (isAsked) return { name: virtual.name, type: base ?? virtual.type };
  return base && base !== 'fixed' ? { name: 'base', type: base } : { name: MOUNT, type: 'fixed' };
}

/** The robot's joints, with its roots on the world, on a base, or wherever the problem's own joints put them. */
function mounted(
  robot: Robot,
  field: RobotField,
  input: MechanismInput,
): { joints: RobotJoint[]; mount: boolean } {
  const carried = new Set(input.joints?.map(({ child }) => child));
  const own = robot.joints.filter(({ parent, child }) => !(parent === WORLD_NAME && carried.has(child)));
  const children = new Set(own.map(({ child }) => child));
  const roots = robot.links.filter(({ name }) => !children.has(name) && !carried.has(name));
  const { name, type = 'fixed' } = baseOf(robot, field, input.move);
  const mount = type !== 'fixed' || field.origin !== undefined;
  if (type !== 'fixed' && own.some((joint) => joint.name === name))
    throw new InputError(
      ['robot', 'base'],
      `the robot already has a joint named "${name}". Mount it with "joints".`,
    );
  if (mount && !roots.length && !own.some(({ parent }) => parent === WORLD_NAME))
    throw new InputError(FIELD, 'is carried by one of "joints", so it takes no "origin" or "base".');
  const parent = mount ? MOUNT : WORLD_NAME;
  const base = { name, type, parent: WORLD_NAME, child: MOUNT, origin: [field.origin ?? {}] };
  const joints: RobotJoint[] = [
    ...(mount ? [base] : []),
    ...roots.map(({ name: child }): RobotJoint => ({
      name: `${child} mount`,
      type: 'fixed',
      parent,
      child,
      origin: [],
    })),
    // Beside a loose root, what the file fixes to the world is scenery, and stays.
    ...own.map((joint) => (joint.parent === WORLD_NAME && !roots.length ? { ...joint, parent } : joint)),
  ];
  return { joints, mount };
}

/** What the robot's file lacks must be mended there, so the usual advice on links and joints would mislead. */
function checkDynamics(robot: Robot, joints: readonly JointInput[], own: MechanismInput): void {
  const unweighed = robot.unweighed?.find((link) =>
    jointsAbove(link, joints).some(({ type }) => type !== 'fixed'),
  );
  if (unweighed !== undefined)
    throw new InputError(
      FIELD,
      `body ${quoted(unweighed)} would take its mass from a mesh. Give it an <inertial>, or save the model from MuJoCo with saveinertial.`,
    );
  if (!robot.links.some(({ inertial }) => inertial) && !own.links?.some(({ mass }) => mass))
    throw new InputError(
      FIELD,
      'its file has no masses, which "dynamics" needs. Give its links an <inertial>.',
    );
  if (robot.joints.some(({ forces }) => forces?.torque) || own.joints?.some(({ torque }) => torque)) return;
  const cure =
    robot.format === 'urdf' ? 'a <limit> with an "effort" above 0' : 'an actuator with a limited force';
  throw new InputError(FIELD, `its file has no motors, which "dynamics" needs. Give a joint ${cure}.`);
}

/** A robot as the entries that a problem file would have for it. */
export function robotParts(robot: Robot, field: RobotField, input: MechanismInput): RobotParts {
  const { joints, mount } = mounted(robot, field, input);
  if (input.dynamics) checkDynamics(robot, [...joints, ...(input.joints ?? [])], input);
  const isBare = robot.links.every(({ shapes }) => !shapes.length);
  const links = robot.links.map(({ name, shapes, inertial }): LinkEntry => {
    // A link that says nothing of its shapes is drawn as rods.
    return { name, shapes: isBare ? undefined : shapesOf(shapes), ...(input.dynamics && inertial) };
  });
  return {
    links: [...(mount ? [{ name: MOUNT, shapes: [] }] : []), ...links],
    joints: joints.map((joint) => jointOf(joint, input.dynamics !== undefined)),
    world: shapesOf(robot.world),
    loops: robot.loops.map(({ swivels, ...loop }) => ({
      ...loop,
      ofRobot: true,
      free: swivels ? ['roll', 'pitch', 'yaw'] : [],
    })),
    constraints: [...robot.couplings.map(formulaOf), ...[...(robot.cones ?? [])].map(coneOf)],
  };
}
