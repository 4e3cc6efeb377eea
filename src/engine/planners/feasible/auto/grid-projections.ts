import { gradient } from '../../../formula/derivative.ts';
import type { Graph, NodeId } from '../../../formula/graph.ts';
import type { GeometricProblem } from '../../../geometric/problem.ts';
import { BODIES, FIRST_REGION } from '../../../manifold/kernel/validity-checker.ts';
import { hypot } from '../../../math/elementary.ts';
import { turnOf } from '../../../problem/units.ts';

/** A grid of more dimensions than this has too many cells to fill. */
export const MOST_COORDINATES = 4;
const MOST_PROJECTIONS = 32;

/** A few coordinates of a state, such as the position of an arm's tip, over which exploration is spread evenly. */
export interface GridProjection {
  /** Each is scaled to change about as fast as the state does. */
  readonly coordinates: readonly NodeId[];
  /** The obstacles that are drawn in these coordinates. */
  readonly blockers: readonly number[];
}

const SHAPING = new Set([
  'and',
  'or',
  'not',
  'less',
  'lessOrEqual',
  'abs',
  'square',
  'sqrt',
  'min',
  'max',
  'neg',
]);

/** The quantities that a condition draws its shape in: `hypot(x − 1, tipY) < r` is drawn in `x` and `tipY`. */
function coordinatesOf(graph: Graph, condition: NodeId): NodeId[] {
  const isConstant = (id: NodeId): boolean => graph.constantValue(id) !== undefined;
  const shapes = (id: NodeId, depth = 0): boolean => {
    const { operation, operands } = graph.nodes[id];
    if (SHAPING.has(operation)) return true;
    if (!['add', 'sub', 'mul', 'div'].includes(operation) || depth > 8) return false;
    return operands.some((operand) => (depth === 0 && isConstant(operand)) || shapes(operand, depth + 1));
  };
  const pending = new Set([condition]);
  const found: NodeId[] = [];
  for (const id of pending) {
    if (shapes(id)) graph.nodes[id].operands.forEach((operand) => pending.add(operand));
    else if (!isConstant(id)) found.push(id);
  }
  return found.sort((a, b) => a - b);
}

function chunks<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) =>
    items.slice(i * size, (i + 1) * size),
  );
}

/** Groups of coordinates, each with the obstacles that suggested it. One that lies within another is merged into it. */
function candidates({
  system,
  manifold,
  variables,
}: GeometricProblem): { coordinates: NodeId[]; blockers: number[] }[] {
  const { graph } = system;
  const inputs = variables.map((_, i) => graph.input(i));
  const suggested = [
    ...(system.landmarks ?? []).map((point) => ({ coordinates: [...point], blockers: [BODIES] })),
    ...manifold.kernel.regions.flatMap(({ drawnBy }, i) => {
      const coordinates = coordinatesOf(graph, drawnBy);
      const groups = coordinates.length > MOST_COORDINATES ? chunks(coordinates, 3) : [coordinates];
      return groups.map((group) => ({ coordinates: group, blockers: [FIRST_REGION + i] }));
    }),
  ];
  const merged: typeof suggested = [];
  for (const projection of suggested.sort((a, b) => b.coordinates.length - a.coordinates.length)) {
    const wider = merged.find(({ coordinates }) =>
      projection.coordinates.every((id) => coordinates.includes(id)),
    );
    if (wider) wider.blockers.push(...projection.blockers);
    else merged.push(projection);
  }
  // Bounds and the manifold's own shape can bar the way too, so the plain variables are always on offer.
  const plain = chunks(inputs, inputs.length > MOST_COORDINATES ? 3 : MOST_COORDINATES).map(
    (coordinates) => ({ coordinates, blockers: [] }),
  );
  return plain.length === 1 ? plain : [...merged, ...plain].slice(0, MOST_PROJECTIONS);
}

/** Finds the projections of a problem from its obstacles alone. */
export function findGridProjections(problem: GeometricProblem): GridProjection[] {
  const { graph, variables } = problem.system;
  const normalised = (id: NodeId): NodeId => {
    const { operation, value } = graph.nodes[id];
    if (operation === 'input') {
      const turn = turnOf(variables[value]);
      return variables[value].angle
        ? graph.sub(id, graph.scale(turn, graph.apply('floor', graph.scale(1 / turn, id))))
        : id;
    }
    const { entries } = gradient(graph, id);
    const rates = [problem.start, problem.goal].map((end) => hypot(...graph.evaluate(entries, end)) || 0);
    return graph.scale(1 / (Math.max(...rates) || 1), id);
  };
  return candidates(problem).map(({ coordinates, blockers }) => ({
    coordinates: coordinates.map(normalised),
    blockers,
  }));
}
