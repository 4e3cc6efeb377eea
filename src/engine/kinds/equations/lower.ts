import { Graph } from '../../formula/graph.ts';
import { Scope } from '../../formula/scope.ts';
import { lowerConstraints, lowerCost, lowerObstacles, lowerVariables } from '../../problem/lower.ts';
import type { ConstraintSystem } from '../../problem/system.ts';
import type { EquationsFile } from './schema.ts';

export function lowerEquations(file: EquationsFile): { scope: Scope; system: ConstraintSystem } {
  const variables = lowerVariables(file.variables);
  const names = variables.map(({ name }) => name);
  const graph = new Graph();
  const scope = new Scope(graph, names, file.define);
  scope.checkDefinitions();
  const constraints = lowerConstraints(scope, file.constraints);
  const obstacles = lowerObstacles(scope, variables, file.obstacles);
  return {
    scope,
    system: { graph, variables, ...constraints, ...obstacles, cost: lowerCost(scope, file.cost) },
  };
}
