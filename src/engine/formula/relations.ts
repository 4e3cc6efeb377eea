import type { Graph, NodeId } from './graph.ts';
import { withoutGroups, type Lowering } from './lower.ts';
import { FormulaSyntaxError, type Comparison, type Syntax } from './syntax.ts';

/** `low ≤ node ≤ high`. An equation has both at 0, and an open side is infinite. */
export interface Relation {
  readonly node: NodeId;
  readonly low: number;
  readonly high: number;
}

/** `smaller ≤ larger`, with a constant side as the limit. */
export function atMost(graph: Graph, smaller: NodeId, larger: NodeId): Relation {
  const [low, high] = [graph.constantValue(smaller), graph.constantValue(larger)];
  if (high !== undefined) return { node: smaller, low: -Infinity, high };
  if (low !== undefined) return { node: larger, low, high: Infinity };
  return { node: graph.apply('sub', smaller, larger), low: -Infinity, high: 0 };
}

function relate(graph: Graph, operator: Comparison, a: NodeId, b: NodeId): Relation {
  if (operator === '=') return { node: b === graph.zero ? a : graph.apply('sub', a, b), low: 0, high: 0 };
  return operator.startsWith('<') ? atMost(graph, a, b) : atMost(graph, b, a);
}

/** What a constraint says: one relation for each sign of a chain, or that a lone formula is 0. */
export function relationsOf(graph: Graph, lowering: Lowering, whole: Syntax): Relation[] {
  const tree = withoutGroups(whole);
  if (tree.type === 'logic') {
    if (tree.operators[0] === 'and')
      return tree.operands.flatMap((part) => relationsOf(graph, lowering, part));
    const advice = 'For "A = 0 or B = 0" write A*B = 0, and for "A < 0 or B < 0" write min(A, B) < 0.';
    throw new FormulaSyntaxError(`a constraint cannot hold "or". ${advice}`, tree);
  }
  if (tree.type !== 'comparison') return [{ node: lowering.number(tree), low: 0, high: 0 }];
  const sides = tree.operands.map((side) => lowering.number(side));
  return tree.operators.map((operator, i) => relate(graph, operator, sides[i], sides[i + 1]));
}
