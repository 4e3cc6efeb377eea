import { LARGEST_SINE } from '../math/elementary.ts';
import type { Graph, NodeId } from './graph.ts';

/** Each `atan2` that is split doubles the size of a condition. */
const MOST_BEARINGS = 4;
/** How far intervals may overestimate a sine or cosine before it is looked at more closely. */
const LARGEST_SINE_BOUND = 1.05;

/** The roots, built anew with each node that `replacement` gives an image for replaced. */
function rebuild(
  graph: Graph,
  roots: readonly NodeId[],
  replacement: (id: NodeId) => NodeId | undefined,
): NodeId[] {
  const images = new Map<NodeId, NodeId>();
  const image = (id: NodeId): NodeId => images.get(id) ?? id;
  for (const id of graph.reachable(roots)) {
    const { operation, operands } = graph.nodes[id];
    const isLeaf = operation === 'input' || operation === 'constant';
    images.set(id, replacement(id) ?? (isLeaf ? id : graph.apply(operation, ...operands.map(image))));
  }
  return roots.map(image);
}

/** The roots with input i replaced by `replacement(i)`. */
export function substitute(
  graph: Graph,
  roots: readonly NodeId[],
  replacement: (input: number) => NodeId,
): NodeId[] {
  return rebuild(graph, roots, (id) => {
    const { operation, value } = graph.nodes[id];
    return operation === 'input' ? replacement(value) : undefined;
  });
}

/**
 * A condition that holds wherever the given one does, with each `atan2` split into its two half-planes. Across its
 * jump from π to −π an interval holds every angle however short the segment, which would make the jump a wall.
 */
export function withoutBranchCuts(graph: Graph, condition: NodeId): NodeId {
  const bearings = graph.reachable([condition]).filter((id) => graph.nodes[id].operation === 'atan2');
  const { operation, operands } = graph.nodes[condition];
  if (bearings.length > MOST_BEARINGS && (operation === 'and' || operation === 'or')) {
    return graph.apply(operation, ...operands.map((operand) => withoutBranchCuts(graph, operand)));
  }
  return bearings.slice(0, MOST_BEARINGS).reduceRight((sofar, bearing) => {
    const [y, x] = graph.nodes[bearing].operands;
    const upper = graph.apply('atan2', graph.apply('abs', y), x);
    const [above, below] = [upper, graph.neg(upper)].map(
      (half) => rebuild(graph, [sofar], (id) => (id === bearing ? half : undefined))[0],
    );
    return anyOf(graph, [
      allOf(graph, [graph.apply('lessOrEqual', graph.zero, y), above]),
      allOf(graph, [graph.apply('lessOrEqual', y, graph.zero), below]),
    ]);
  }, condition);
}

/**
 * A condition for intervals. Wherever a cosine is 1, its interval reaches past 1 however short the segment, which
 * would make a wall of the place where an `acos` of it is 0.
 */
export function withRoomPastOne(graph: Graph, condition: NodeId): NodeId {
  // No one types this factor, so it is that of `undefinedWhere`.
  const [limit, roomy] = [graph.constant(1 / LARGEST_SINE), graph.constant(1 / LARGEST_SINE_BOUND)];
  return rebuild(graph, [condition], (id) => (id === limit ? roomy : undefined))[0];
}

export function anyOf(graph: Graph, conditions: readonly NodeId[]): NodeId {
  return conditions.length ? conditions.reduce((a, b) => graph.apply('or', a, b)) : graph.zero;
}

export function allOf(graph: Graph, conditions: readonly NodeId[]): NodeId {
  return conditions.length ? conditions.reduce((a, b) => graph.apply('and', a, b)) : graph.one;
}

/** One condition for each way in which the roots can be undefined, such as a negative number under a root. */
export function undefinedWhere(graph: Graph, roots: readonly NodeId[]): NodeId[] {
  const conditions = new Set<NodeId>();
  const neverNegative = new Set<NodeId>();
  for (const id of graph.reachable(roots)) {
    const { operation, operands, value } = graph.nodes[id];
    const [a, b] = operands;
    const keepsSign = ['add', 'mul', 'div', 'min', 'max'].includes(operation);
    if (
      ['square', 'sqrt', 'abs', 'exp'].includes(operation) ||
      (operation === 'constant' && value >= 0) ||
      (keepsSign && neverNegative.has(a) && neverNegative.has(b))
    ) {
      neverNegative.add(id);
    }
    const fractionalPower = operation === 'pow' && !Number.isInteger(graph.constantValue(b));
    if (operation === 'asin' || operation === 'acos') {
      conditions.add(graph.apply('less', graph.one, graph.scale(1 / LARGEST_SINE, graph.apply('abs', a))));
    } else if ((operation === 'sqrt' || operation === 'log' || fractionalPower) && !neverNegative.has(a)) {
      conditions.add(graph.apply('less', a, graph.zero));
    }
  }
  return [...conditions];
}

/**
 * A condition without `not` that is true where the given one is true or cannot be decided because a formula
 * is undefined. A guard still works: `x > 0 and sqrt(x) < 1` is false for negative x.
 */
export function trueOrUndefined(graph: Graph, id: NodeId, negated = false): NodeId {
  const { operation, operands } = graph.nodes[id];
  const [a, b] = operands;
  if (operation === 'not') return trueOrUndefined(graph, a, !negated);
  if (operation === 'and' || operation === 'or') {
    const joint = (operation === 'and') === negated ? 'or' : 'and';
    return graph.apply(joint, trueOrUndefined(graph, a, negated), trueOrUndefined(graph, b, negated));
  }
  if (!negated) return anyOf(graph, [id, ...undefinedWhere(graph, operands)]);
  if (operation === 'constant') return graph.apply('not', id);
  return trueOrUndefined(graph, graph.apply(operation === 'less' ? 'lessOrEqual' : 'less', b, a));
}

/** A number that is positive where a condition without `not` holds, and grows towards the inside. */
export function depthInside(graph: Graph, id: NodeId): NodeId {
  const { operation, operands } = graph.nodes[id];
  const [a, b] = operands;
  if (operation === 'constant') return graph.constant(id === graph.zero ? -Infinity : Infinity);
  if (operation !== 'and' && operation !== 'or') return graph.sub(b, a);
  return graph.apply(operation === 'and' ? 'min' : 'max', depthInside(graph, a), depthInside(graph, b));
}
