// The change of variables that lets planners measure with plain Euclidean distance under `scale`.
import type { Gradient } from '../formula/derivative.ts';
import type { NodeId } from '../formula/graph.ts';
import { substitute } from '../formula/rewrite.ts';
import type { Destination } from '../problem/place.ts';
import type { Variable } from '../problem/problem.ts';
import type { ConstraintSystem, Formula, Place } from '../problem/system.ts';
import { toScaled } from '../problem/units.ts';

type System = Pick<ConstraintSystem, 'graph' | 'variables'>;
type Gradients = ReadonlyMap<NodeId, Gradient>;

function scaledNodes({ graph, variables }: System, nodes: readonly NodeId[]): NodeId[] {
  // The inputs after the variables are a place's data.
  return substitute(graph, nodes, (i) => graph.scale(variables[i]?.scale ?? 1, graph.input(i)));
}

function scaledFormulas<F extends Formula>(system: System, formulas: readonly F[]): F[] {
  const nodes = scaledNodes(
    system,
    formulas.map(({ node }) => node),
  );
  return formulas.map((formula, i) => ({ ...formula, node: nodes[i] }));
}

function scaledGradients(system: System, gradients: Gradients = new Map()): Gradients {
  const { graph, variables } = system;
  const images = scaledNodes(
    system,
    [...gradients].flatMap(([node, { entries }]) => [node, ...entries]),
  );
  let at = 0;
  return new Map(
    [...gradients.values()].map(({ inputs }) => [
      images[at++],
      { inputs, entries: inputs.map((input) => graph.scale(variables[input]?.scale ?? 1, images[at++])) },
    ]),
  );
}

function scaledPlace(system: System, place: Place): Place {
  return {
    ...place,
    pins: new Map([...place.pins].map(([i, value]) => [i, value / (system.variables[i].scale ?? 1)])),
    bands: scaledFormulas(system, place.bands),
    gradients: scaledGradients(system, place.gradients),
  };
}

function scaledVariables(variables: readonly Variable[]): Variable[] {
  return variables.map(({ scale = 1, min, max, ...rest }) => ({
    ...rest,
    min: min / scale,
    max: max / scale,
    unit: scale,
  }));
}

/** The same system in coordinates that are the file's, each divided by its scale. */
export function scaledSystem(system: ConstraintSystem): ConstraintSystem {
  const units = system.variables.map(({ scale = 1 }) => scale);
  return {
    ...system,
    unscaled: system,
    variables: scaledVariables(system.variables),
    equations: scaledFormulas(system, system.equations),
    bands: scaledFormulas(system, system.bands ?? []),
    gradients: scaledGradients(system, system.gradients),
    boxes: system.boxes.map((box) => ({
      ...box,
      sides: box.sides.map(({ variable, low, high }) => ({
        variable,
        low: low / units[variable],
        high: high / units[variable],
      })),
    })),
    conditions: scaledFormulas(system, system.conditions),
    bodies: system.bodies?.inUnits(units),
    landmarks: system.landmarks?.map((point) => scaledNodes(system, point)),
    cost: system.cost && scaledFormulas(system, [system.cost])[0],
    readPlace: (entry, field) => scaledPlace(system, system.readPlace(entry, field)),
  };
}

export function scaledDestination(system: System, { goal, via }: Destination): Destination {
  const scaled = (places: readonly Place[]): Place[] => places.map((place) => scaledPlace(system, place));
  return {
    goal:
      'state' in goal ? { state: toScaled(system.variables, goal.state) } : { places: scaled(goal.places) },
    via: scaled(via),
  };
}
