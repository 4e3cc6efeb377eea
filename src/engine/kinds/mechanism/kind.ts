import { buildGeometricProblem } from '../../geometric/problem.ts';
import type { ProblemKind } from '../../problem/kind.ts';
import { checkCost, lowerState } from '../../problem/lower.ts';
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
    const goal = lowerState(file.goal, names, ['goal']);
    if (file.dynamics) {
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
        goal,
      );
    }
    const problem = buildGeometricProblem(header, system, start, goal, scenery);
    checkCost(scope, system.cost, { start: problem.start, goal: problem.goal });
    return problem;
  },
};
