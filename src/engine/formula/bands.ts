// Inequalities in the form that projection works best with.
import type { Graph, NodeId } from './graph.ts';
import { atMost, type Relation } from './relations.ts';

/** `low ≤ factor · node + offset ≤ high`, solved for the node. */
function solvedFor(node: NodeId, { low, high }: Relation, factor: number, offset: number): Relation {
  const ends = [(low - offset) / factor, (high - offset) / factor];
  return { node, low: Math.min(...ends), high: Math.max(...ends) };
}

/** The same said of the node's operands, or null if it cannot be. */
function unwrapped(graph: Graph, relation: Relation): Relation[] | null {
  const { node, low, high } = relation;
  const { operation, operands } = graph.nodes[node];
  const [a, b] = operands;
  const [left, right] = operands.map((operand) => graph.constantValue(operand));
  const [constant, other] = left === undefined ? [right, a] : [left, b];
  const isUsable = constant !== undefined && Number.isFinite(constant);
  switch (operation) {
    case 'neg':
      return [solvedFor(a, relation, -1, 0)];
    case 'add':
      return isUsable ? [solvedFor(other, relation, 1, constant)] : null;
    case 'sub':
      if (isUsable)
        return [other === a ? solvedFor(a, relation, 1, -constant) : solvedFor(b, relation, -1, constant)];
      // One order for both `a ≤ b + c` and `b ≤ a + c`.
      return a > b ? [solvedFor(graph.apply('sub', b, a), relation, -1, 0)] : null;
    case 'mul':
      return isUsable && constant ? [solvedFor(other, relation, constant, 0)] : null;
    case 'div':
      return isUsable && right ? [solvedFor(a, relation, 1 / right, 0)] : null;
    case 'abs':
    case 'square': {
      const most = operation === 'abs' ? high : Math.sqrt(high);
      return low <= 0 && high >= 0 ? [{ node: a, low: -most, high: most }] : null;
    }
    case 'max':
    case 'min': {
      const isOfBoth = operation === 'max' ? low === -Infinity : high === Infinity;
      return isOfBoth ? operands.map((operand) => ({ node: operand, low, high })) : null;
    }
    default:
      return null;
  }
}

/** `(a + c) − b` as `(a − b) + c`, so that both sides of `f − 0.1 ≤ y ≤ f + 0.1` speak of one node. */
function withOffsetsOutside(graph: Graph, id: NodeId): NodeId {
  const split = (side: NodeId): [NodeId, number] => {
    const { operation, operands } = graph.nodes[side];
    const [left, right] = operands.map((operand) => graph.constantValue(operand));
    if (operation === 'add' && left !== undefined) return [operands[1], left];
    if ((operation === 'add' || operation === 'sub') && right !== undefined)
      return [operands[0], operation === 'add' ? right : -right];
    return [side, 0];
  };
  if (graph.nodes[id].operation !== 'sub') return id;
  const [[a, first], [b, second]] = graph.nodes[id].operands.map(split);
  return first || second ? graph.apply('add', graph.apply('sub', a, b), graph.constant(first - second)) : id;
}

/** Relations that hold together exactly where this one does, without the offsets, factors and corners around them. */
export function simplifyRelation(graph: Graph, relation: Relation): Relation[] {
  const simple: Relation[] = [];
  const pending = [relation];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, low, high } = next;
    const constant = graph.constantValue(node);
    if (
      (constant !== undefined && low <= constant && constant <= high) ||
      (low === -Infinity && high === Infinity)
    )
      continue;
    const parts = unwrapped(graph, { low, high, node: withOffsetsOutside(graph, node) });
    if (parts) pending.push(...parts);
    else simple.push(next);
  }
  return simple;
}

/** What an equation such as `max(0, f) = 0`, `abs(f) = f` or `min(max(f, −1), 1) = f` really says, or null. */
export function deadBand(graph: Graph, residual: NodeId): Relation[] | null {
  const equals = (whole: NodeId, part: NodeId, depth = 0): Relation[] | null => {
    const { operation, operands } = graph.nodes[whole];
    if (operation === 'abs' && operands[0] === part) return [atMost(graph, graph.zero, part)];
    if ((operation !== 'max' && operation !== 'min') || depth > 8) return null;
    for (const [chosen, other] of [operands, operands.toReversed()]) {
      const inner = chosen === part ? [] : equals(chosen, part, depth + 1);
      // In a mixed nest the other operand might be the one that counts, unless it is a constant limit.
      const isAlike = chosen === part || graph.nodes[chosen].operation === operation;
      if (
        inner &&
        (isAlike || (graph.constantValue(other) !== undefined && graph.constantValue(part) === undefined))
      )
        return [...inner, operation === 'max' ? atMost(graph, other, part) : atMost(graph, part, other)];
    }
    return null;
  };
  const { operation, operands } = graph.nodes[residual];
  if (operation !== 'sub') return equals(residual, graph.zero);
  return equals(operands[0], operands[1]) ?? equals(operands[1], operands[0]);
}

/** The relations that hold wherever a condition without `not` is false. There may be more to being outside it. */
export function relationsOutside(graph: Graph, condition: NodeId): Relation[] {
  const clauses = new Set([condition]);
  const relations: Relation[] = [];
  for (const id of clauses) {
    const { operation, operands } = graph.nodes[id];
    if (operation === 'or') operands.forEach((operand) => clauses.add(operand));
    else if (operation === 'less' || operation === 'lessOrEqual')
      relations.push(atMost(graph, operands[1], operands[0]));
  }
  return relations;
}

/** For `hypot(a, b, …) ≤ r` or `a² + b² + … ≤ r²`, the band that it implies for each component. Otherwise none. */
export function tubeComponents(graph: Graph, { node, low, high }: Relation): Relation[] {
  const isRoot = graph.nodes[node].operation === 'sqrt';
  if (low > 0 || !(high >= 0 && high < Infinity)) return [];
  const radius = isRoot ? high : Math.sqrt(high);
  const components: Relation[] = [];
  const terms = new Set([isRoot ? graph.nodes[node].operands[0] : node]);
  for (const term of terms) {
    const { operation, operands } = graph.nodes[term];
    if (operation === 'add') operands.forEach((operand) => terms.add(operand));
    else if (operation === 'square') components.push({ node: operands[0], low: -radius, high: radius });
    else return [];
  }
  return components;
}
