import { WORLD_NAME } from '../../../collision/shape.ts';
import { InputError } from '../../../input/error.ts';
import { quoted, suggestion } from '../../../input/suggest.ts';
import type { Machine, MachineJoint } from './machine.ts';
import { JOINT_DYNAMICS } from './schema.ts';

/** The equations of motion grow with the cube of this, and would take too long to compile. */
const MOST_VARIABLES = 40;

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
  if (given && joint.type === 'ball') {
    const cure = 'Build it from three revolute joints instead.';
    throw new InputError([...joint.field, given], `a ball joint has no one axis for this to act on. ${cure}`);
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
  for (const joint of machine.joints) checkJoint(joint, machine);
  checkSprings(machine);
}
