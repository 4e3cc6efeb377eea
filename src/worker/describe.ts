import type { PlannerDefinition } from '../engine/planners/base/planner.ts';
import { plannersFor } from '../engine/planners/registry.ts';
import type { Problem } from '../engine/problem/problem.ts';
import type { ConstraintSystem } from '../engine/problem/system.ts';
import { resolveSettings } from '../engine/run/settings.ts';
import type { ParameterInfo, PlannerInfo, ProblemInfo } from './protocol.ts';

function describePlanner(problem: Problem, planner: PlannerDefinition): PlannerInfo {
  const { name, title, summary, anytimeIterations } = planner;
  const fallbacks = resolveSettings(problem, planner, {});
  const parameters = planner.parameters.map((parameter): ParameterInfo => {
    if (parameter.type === 'switch') return { ...parameter, fallback: fallbacks[parameter.key] === true };
    if (parameter.type !== 'number') return parameter;
    return { ...parameter, range: parameter.range(problem), fallback: Number(fallbacks[parameter.key]) };
  });
  return { name, title, summary, anytimeIterations, parameters };
}

export function describeProblem(
  problem: Problem & Pick<ProblemInfo, 'motors'> & { readonly system?: ConstraintSystem },
): ProblemInfo {
  const { name, family, variables, dimension, delta, notes, file, motors } = problem;
  const planners = plannersFor(problem).map((planner) => describePlanner(problem, planner));
  return {
    name,
    description: String(file.description ?? ''),
    family,
    variables,
    dimension,
    delta,
    notes,
    file,
    planners,
    motors,
    hasBodies: Boolean(problem.system?.bodies),
  };
}
