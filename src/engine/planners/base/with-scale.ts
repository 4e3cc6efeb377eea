import type { GeometricProblem } from '../../geometric/problem.ts';
import type { Trajectory, Variable } from '../../problem/problem.ts';
import { fromScaled } from '../../problem/units.ts';
import type { PlannerDefinition } from './planner.ts';
import type { Sink } from './sink.ts';

type Definition = PlannerDefinition<GeometricProblem>;

/** Passes on what a planner reports, in the file's units. Chart coordinates keep their meaning with the basis. */
function unscaling(sink: Sink, variables: readonly Variable[]): Sink {
  const states = (values: Float64Array): Float64Array => fromScaled(variables, values);
  const optional = (values?: Float64Array): Float64Array | undefined => values && states(values);
  return {
    node: (state, parent, group, via) => sink.node(states(state), parent, group, optional(via)),
    reparent: (node, parent, group, via) => sink.reparent(node, parent, group, optional(via)),
    edge: (from, to, group, via) => sink.edge(from, to, group, optional(via)),
    chart: (centre, basis, radius, group) => sink.chart(states(centre), states(basis), radius, group),
    border: (chart, neighbour, normal, limit) => sink.border(chart, neighbour, normal, limit),
    hole: (state) => sink.hole(states(state)),
    limit: (chart, limit) => sink.limit?.(chart, limit),
    attempt: (chart, u, step, from, landing) => sink.attempt?.(chart, u, step, states(from), states(landing)),
    sample: (chart) => sink.sample?.(chart),
    branch: (node, target, connecting) => sink.branch?.(node, states(target), connecting),
    branchEnd: (outcome) => sink.branchEnd?.(outcome),
    path: ({ points }, cost) => sink.path({ points: states(points) }, cost),
  };
}

/** A path in the file's units, which begins and ends with the very numbers that were typed. */
function inFileUnits(problem: GeometricProblem, scaled: GeometricProblem, path: Float64Array): Trajectory {
  const points = fromScaled(problem.variables, path);
  const last = path.length - problem.start.length;
  problem.start.forEach((value, i) => {
    if (path[last + i] === scaled.goal[i]) points[last + i] = problem.goal[i];
    if (path[i] === scaled.start[i]) points[i] = value;
  });
  return { points };
}

/** The same planner for variables with a `scale` too. It sees the problem in coordinates that have none. */
export function withScale(definition: Definition): Definition {
  return {
    ...definition,
    compile: (problem) => definition.compile?.(problem.scaled ?? problem),
    create(problem, settings, context) {
      const { scaled, variables } = problem;
      if (!scaled) return definition.create(problem, settings, context);
      return definition.create(scaled, settings, {
        ...context,
        sink: context.sink && unscaling(context.sink, variables),
        offer: ({ points }, cost) => context.offer(inFileUnits(problem, scaled, points), cost),
      });
    },
  };
}
