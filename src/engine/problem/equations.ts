import * as z from 'zod';
import { Graph } from '../formula/graph.ts';
import { Scope } from '../formula/scope.ts';
import { buildGeometricProblem } from '../manifold/geometric.ts';
import * as fields from './fields.ts';
import type { ProblemKind } from './kind.ts';
import {
  checkCost,
  lowerConstraints,
  lowerCost,
  lowerObstacles,
  lowerState,
  lowerVariables,
} from './lower.ts';

const schema = z.object({
  ...fields.commonFields,
  variables: fields.variables,
  constraints: fields.constraints.optional(),
  obstacles: fields.obstacles.optional(),
  cost: fields.cost.optional(),
  start: fields.state,
  goal: fields.state,
});

export const EQUATIONS: ProblemKind<z.output<typeof schema>> = {
  name: 'equations',
  schema,
  build(data, header) {
    const variables = lowerVariables(data.variables);
    const names = variables.map(({ name }) => name);
    const graph = new Graph();
    const scope = new Scope(graph, names, data.define);
    scope.checkDefinitions();
    const equations = lowerConstraints(scope, data.constraints);
    const obstacles = lowerObstacles(scope, variables, data.obstacles);
    const cost = lowerCost(scope, data.cost);
    const start = lowerState(data.start, names, ['start']);
    const goal = lowerState(data.goal, names, ['goal']);
    const problem = buildGeometricProblem(
      header,
      { graph, variables, equations, ...obstacles, cost },
      start,
      goal,
    );
    checkCost(scope, cost, { start: problem.start, goal: problem.goal });
    return problem;
  },
};
