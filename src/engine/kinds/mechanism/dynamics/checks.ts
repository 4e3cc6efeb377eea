import { EigenvalueDecomposition } from 'ml-matrix';
import { WORLD_NAME } from '../../../collision/shape.ts';
import { InputError } from '../../../input/error.ts';
import { quoted, suggestion } from '../../../input/suggest.ts';
import { inertiaTensor } from './equations.ts';
import type { Machine, MachineJoint, MachineLink } from './machine.ts';
import { JOINT_DYNAMICS } from './schema.ts';

/** The equations of motion grow with the cube of this, and would take too long to compile. */
const MOST_VARIABLES = 40;
/** Principal moments typed with few digits may come out this far below zero, relative to the largest. */
const INERTIA_ROUNDING = 1e-4;

function checkInertia(link: MachineLink): void {
  const moments = new EigenvalueDecomposition(inertiaTensor(link)).realEigenvalues;
  if (Math.min(...moments) >= -INERTIA_ROUNDING * Math.max(...moments)) return;
  throw new InputError([...link.field, 'inertia'], 'has a negative principal moment, which no body has.');
}

function checkJoint(joint: MachineJoint, { system }: Machine): void {
  const { graph, variables } = system;
  const drivers = graph.inputsOf([joint.position]);
  const given = Object.keys(JOINT_DYNAMICS).find((key) => joint[key as keyof MachineJoint] !== undefined);
  if (given && !drivers.length) {
    throw new InputError(
      [...joint.field, given],
      `joint ${quoted(joint.name)} is fixed, so this has no effect.`,
    );
  }
  if (joint.stiffness && drivers.some((i) => variables[i].angle)) {
    throw new InputError(
      [...joint.field, 'stiffness'],
      `a spring winds up, so joint ${quoted(joint.name)} cannot wrap around. Give it "min" and "max".`,
    );
  }
}

function checkSprings({ dynamics, links }: Machine): void {
  const names = [WORLD_NAME, ...links.map(({ name }) => name)];
  dynamics.springs?.forEach((spring, i) => {
    const field = ['dynamics', 'springs', i];
    const [from, to] = (['from', 'to'] as const).map((end) => {
      const { link = WORLD_NAME } = spring[end];
      if (names.includes(link)) return link;
      throw new InputError(
        [...field, end, 'link'],
        `there is no link ${quoted(link)}. ${suggestion(link, names)}`,
      );
    });
    if (from === to) throw new InputError(field, `both ends are on ${quoted(to)}, so it moves nothing.`);
  });
}

/** Refuses what the schema lets through but has no physical meaning. */
export function checkMachine(machine: Machine): void {
  const count = machine.system.variables.length;
  if (count > MOST_VARIABLES) {
    throw new InputError(['dynamics'], `takes at most ${MOST_VARIABLES} variables, got ${count}.`);
  }
  if (!machine.joints.some(({ torque }) => torque !== undefined)) {
    throw new InputError(['joints'], 'none has a motor. Give at least one a "torque" limit.');
  }
  machine.links.forEach(checkInertia);
  for (const joint of machine.joints) checkJoint(joint, machine);
  checkSprings(machine);
}
