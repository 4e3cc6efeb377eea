import { buildGeometricProblem } from '../manifold/geometric.ts';
import type { ProblemKind } from '../problem/kind.ts';
import { checkCost, lowerState } from '../problem/lower.ts';
import { lowerMechanism } from './lower.ts';
import { mechanismSchema, type MechanismEntries } from './schema.ts';

export const MECHANISM: ProblemKind<MechanismEntries> = {
  name: 'mechanism',
  schema: mechanismSchema,
  build(file, header) {
    const { scope, system, scenery } = lowerMechanism(file);
    const names = system.variables.map(({ name }) => name);
    const start = lowerState(file.start, names, ['start']);
    const goal = lowerState(file.goal, names, ['goal']);
    const problem = buildGeometricProblem(header, system, start, goal, scenery);
    checkCost(scope, system.cost, { start: problem.start, goal: problem.goal });
    return problem;
  },
};
