import { Graph } from '../../formula/graph.ts';
import { Scope } from '../../formula/scope.ts';
import { lowerConstraints, lowerCost, lowerObstacles, lowerVariables } from '../../problem/lower.ts';
import { lowerPlace } from '../../problem/place.ts';
import type { ConstraintSystem, PlaceReader } from '../../problem/system.ts';
import type { EquationsFile } from './schema.ts';

export function lowerEquations(file: EquationsFile): { scope: Scope; system: ConstraintSystem } {
  const variables = lowerVariables(file.variables);
  const names = variables.map(({ name }) => name);
  const graph = new Graph();
  const scope = new Scope(graph, names, file.define);
  scope.checkDefinitions();
  const constraints = lowerConstraints(scope, file.constraints);
  const obstacles = lowerObstacles(scope, variables, file.obstacles);
  const cost = lowerCost(scope, file.cost);
  const readPlace: PlaceReader = (entry, field) => lowerPlace(scope, variables, entry, field);
  return { scope, system: { graph, variables, ...constraints, ...obstacles, cost, readPlace } };
}
