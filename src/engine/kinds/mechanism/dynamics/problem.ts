import { compileFunction } from '../../../formula/compile.ts';
import { buildGeometricProblem, type GeometricProblem } from '../../../geometric/problem.ts';
import { InputError } from '../../../input/error.ts';
import { rounded } from '../../../manifold/ends.ts';
import { lowerState } from '../../../problem/lower.ts';
import type { ProblemHeader, Variable } from '../../../problem/problem.ts';
import type { ConstraintSystem } from '../../../problem/system.ts';
import { metricOf } from '../../../problem/units.ts';
import { checkMachine } from './checks.ts';
import { openEquations, ratesOf } from './equations.ts';
import { checkInertias } from './inertias.ts';
import type { Machine } from './machine.ts';
import { torqueLimits, type DynamicProblem, type Model } from './model.ts';
import { fitRates } from './rates.ts';
import { positionUnits, rateLimitsOf, timeScalesOf, topSpeed } from './scales.ts';
import { StateSpace } from './state-space.ts';
import { Surroundings } from './surroundings.ts';
import { trackPlan } from './tracked-plan.ts';
import { compileField, scaledLoops } from './vector-field.ts';
import { verifyMotion } from './verify.ts';

const DEFAULT_DELTA = 0.2;
/** Without a limit, a rate is drawn and sampled up to this many units per time scale. */
const USUAL_RATE = 4;

type Side = 'start' | 'goal';

/** A locked joint is one more constraint, which carries whatever force it takes to hold it. */
function withLocks(system: ConstraintSystem): ConstraintSystem {
  const { graph, variables, equations } = system;
  const locks = variables.flatMap(({ name, min, max }, i) =>
    min === max
      ? [
          {
            field: ['joints'],
            label: `the lock of "${name}"`,
            node: graph.sub(graph.input(i), graph.constant(min)),
          },
        ]
      : [],
  );
  return { ...system, equations: [...equations, ...locks] };
}

function compileModel(machine: Machine, { start, goal, dimension, manifold }: GeometricProblem): Model {
  const { graph, variables } = machine.system;
  const size = variables.length;
  if (dimension === 0)
    throw new InputError(['joints'], 'the constraints leave the mechanism no way to move.');
  const motors = machine.joints.flatMap(({ name, torque }) => (torque ? [{ name, limit: torque }] : []));
  const notes = checkInertias(machine.links);
  const open = openEquations(machine);
  const units = positionUnits(machine, open, start, goal);
  const loops = scaledLoops(machine, start, units);
  const rateLimits = rateLimitsOf(machine);
  const rank = size - dimension;
  return {
    field: compileField({ machine, open, loops, rank, motorCount: motors.length, start, units }),
    residuals: compileFunction(graph, 2 * size, [
      ...loops.residuals,
      ...ratesOf(graph, size, loops.residuals),
    ]),
    surroundings: new Surroundings(manifold, units),
    periodic: variables.map(({ angle }) => angle),
    units,
    rateLimits,
    topSpeed: topSpeed(machine, units, rateLimits),
    motors,
    dimension: 2 * dimension,
    notes,
  };
}

/** Positions that are already placed, with their rates, exactly on the state manifold. */
function placeState(
  space: StateSpace,
  geometric: GeometricProblem,
  side: Side,
  given: readonly number[],
): { state: Float64Array; notes: string[] } {
  const field = ['dynamics', `${side}Rates`];
  const { rates, correction } = fitRates(geometric.manifold, geometric[side], given, field);
  rates.forEach((rate, i) => {
    const limit = space.model.rateLimits[i];
    if (Math.abs(rate) <= limit) return;
    const { name } = geometric.variables[i];
    throw new InputError(
      field,
      `"${name}" moves at ${rounded(rate)}, over its rate limit of ${rounded(limit)}.`,
    );
  });
  const state = space.weigh(Float64Array.from([...geometric[side], ...rates]));
  const projected = space.project(state);
  space.evaluate(state, space.idle);
  if (!projected || !space.rate.every(Number.isFinite)) {
    const causes = 'a singular pose, a motion that moves no mass, or a spring squeezed to a point';
    throw new InputError([side], `the equations of motion have no solution here. Look for ${causes}.`);
  }
  const note = `The ${side} rates were changed by ${rounded(correction)} to fit the constraints.`;
  const placed = space.unweigh(state);
  // Projection must not carry a joint that rests on its limit over it.
  geometric.variables.forEach(({ angle, min, max }, i) => {
    if (!angle) placed[i] = Math.min(max, Math.max(min, placed[i]));
  });
  return { state: placed, notes: correction ? [note] : [] };
}

/** Eqs. 1 to 3 of Bordalba, Ros and Porta: the constraints and their time derivatives. */
function stateSystem(
  system: ConstraintSystem,
  { rateLimits, units }: Model,
  timeScale: number,
): ConstraintSystem {
  const { graph, variables, equations } = system;
  const names = new Set(variables.map(({ name }) => name));
  const rates = variables.map(({ name, scale }, i): Variable => {
    let rateName = `${name}_rate`;
    while (names.has(rateName)) rateName += '_';
    names.add(rateName);
    const most = Number.isFinite(rateLimits[i]) ? rateLimits[i] : (USUAL_RATE * units[i]) / timeScale;
    return { name: rateName, min: -most, max: most, angle: false, ...(scale && { scale }) };
  });
  const slips = equations.map(({ node, field, label }) => ({
    node: ratesOf(graph, variables.length, [node])[0],
    field,
    label: `the rate of ${label}`,
  }));
  return { ...system, variables: [...variables, ...rates], equations: [...equations, ...slips] };
}

function assemble(
  header: ProblemHeader,
  model: Model,
  geometric: GeometricProblem,
  rates: Record<Side, readonly number[]>,
): DynamicProblem {
  const space = new StateSpace(model, 1, torqueLimits(model.motors, {}));
  const start = placeState(space, geometric, 'start', rates.start);
  const goal = placeState(space, geometric, 'goal', rates.goal);
  const scales = timeScalesOf(space, [start.state, goal.state]);
  const system = stateSystem(geometric.system, model, scales.timeScale);
  const size = geometric.variables.length;
  const problem: DynamicProblem = {
    ...header,
    family: 'dynamic',
    variables: system.variables,
    start: start.state,
    goal: goal.state,
    delta: Number(header.settings.delta ?? DEFAULT_DELTA),
    dimension: model.dimension,
    notes: [...model.notes, ...geometric.notes, ...start.notes, ...goal.notes],
    scenery: geometric.scenery,
    system,
    motors: model.motors,
    model,
    geometric,
    ...scales,
    verify: (motion, settings, giveUp) => verifyMotion(problem, motion, settings, giveUp),
    track: (plan, settings) => trackPlan(problem, plan, settings),
    length: ({ points }) => metricOf(system.variables).pathLength(points),
    withEnds(newStart, newGoal) {
      // Positions alone stand for a state at rest.
      const [from, to] = [newStart, newGoal].map((end) => {
        const values = Array.from(end);
        return values.length === 2 * size
          ? { positions: values.slice(0, size), rates: values.slice(size) }
          : { positions: values, rates: values.map(() => 0) };
      });
      const moved = geometric.withEnds(from.positions, to.positions);
      const dynamics = { ...(header.file.dynamics as object), startRates: from.rates, goalRates: to.rates };
      const file = { ...header.file, start: from.positions, goal: to.positions, dynamics };
      return assemble({ ...header, file }, model, moved, { start: from.rates, goal: to.rates });
    },
  };
  return problem;
}

/** Derives and compiles a mechanism's equations of motion. `start` and `goal` are positions. */
export function buildDynamicProblem(
  header: ProblemHeader,
  given: Machine,
  start: ArrayLike<number>,
  goal: ArrayLike<number>,
): DynamicProblem {
  const machine = { ...given, system: withLocks(given.system) };
  checkMachine(machine);
  const { system, scenery, dynamics } = machine;
  const geometric = buildGeometricProblem(header, system, start, { goal: { state: goal }, via: [] }, scenery);
  const names = system.variables.map(({ name }) => name);
  const ratesAt = (side: Side): number[] =>
    lowerState(dynamics[`${side}Rates`] ?? {}, names, ['dynamics', `${side}Rates`], NaN);
  const rates = { start: ratesAt('start'), goal: ratesAt('goal') };
  return assemble(header, compileModel(machine, geometric), geometric, rates);
}
