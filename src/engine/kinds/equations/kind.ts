import { buildGeometricProblem } from '../../geometric/problem.ts';
import type { ProblemKind } from '../../problem/kind.ts';
import { checkCost, lowerState } from '../../problem/lower.ts';
import { lowerDestination } from '../../problem/place.ts';
import { lowerEquations } from './lower.ts';
import { equationsSchema, type EquationsFile } from './schema.ts';

export const EQUATIONS: ProblemKind<EquationsFile> = {
  name: 'equations',
  schema: equationsSchema,
  build(file, header) {
    const { scope, system } = lowerEquations(file);
    const names = system.variables.map(({ name }) => name);
    const start = lowerState(file.start, names, ['start']);
    const problem = buildGeometricProblem(header, system, start, lowerDestination(file, system));
    checkCost(scope, system.cost, { start: problem.start, goal: problem.goal });
    return problem;
  },
};
