import { buildGeometricProblem } from '../../geometric/problem.ts';
import { InputError } from '../../input/error.ts';
import type { ProblemKind } from '../../problem/kind.ts';
import { checkCost, lowerState } from '../../problem/lower.ts';
import { lowerDestination } from '../../problem/place.ts';
import { buildDynamicProblem } from './dynamics/problem.ts';
import { lowerMechanism } from './lower.ts';
import { mechanismSchema, type MechanismFile } from './schema.ts';

export const MECHANISM: ProblemKind<MechanismFile> = {
  name: 'mechanism',
  schema: mechanismSchema,
  build(file, header) {
    const { kinematics, scope, system, scenery } = lowerMechanism(file);
    const names = system.variables.map(({ name }) => name);
    const start = lowerState(file.start, names, ['start']);
    const destination = lowerDestination(file, system);
    if (file.dynamics) {
      const { goal, via } = destination;
      if (via.length || !('state' in goal))
        throw new InputError(
          [via.length ? 'via' : 'goals'],
          'cannot be used with "dynamics", which plans straight to one "goal".',
        );
      const links = file.links.map((link, i) => ({ ...link, field: ['links', i], pose: kinematics.pose(i) }));
      const joints = kinematics.joints.map(({ field, value }, i) => ({
        ...file.joints[i],
        field,
        position: value,
      }));
      return buildDynamicProblem(
        header,
        { system, links, joints, dynamics: file.dynamics, scenery },
        start,
        Array.from(goal.state),
      );
    }
    const problem = buildGeometricProblem(header, system, start, destination, scenery);
    checkCost(scope, system.cost, { start: problem.start, goal: problem.goal });
    return problem;
  },
};
