import type { Graph, NodeId } from './graph.ts';

/** The derivative of a node with respect to each of its operands. */
function partials(graph: Graph, id: NodeId): NodeId[] {
  const { operation, operands } = graph.nodes[id];
  const [a, b] = operands;
  const { zero, one } = graph;
  const minusOne = graph.constant(-1);
  const inverse = (x: NodeId): NodeId => graph.div(one, x);
  const either = (condition: NodeId): NodeId[] => [
    graph.select(condition, one, zero),
    graph.select(condition, zero, one),
  ];
  switch (operation) {
    case 'neg':
      return [minusOne];
    case 'add':
      return [one, one];
    case 'sub':
      return [one, minusOne];
    case 'mul':
      return [b, a];
    case 'div':
      return [inverse(b), graph.neg(graph.mul(id, inverse(b)))];
    case 'square':
      return [graph.add(a, a)];
    case 'sqrt':
      return [graph.div(graph.constant(0.5), id)];
    case 'abs':
      return [graph.select(graph.apply('less', a, zero), minusOne, one)];
    case 'sin':
      return [graph.apply('cos', a)];
    case 'cos':
      return [graph.neg(graph.apply('sin', a))];
    case 'tan':
      return [graph.add(one, graph.mul(id, id))];
    case 'asin':
    case 'acos': {
      const slope = inverse(graph.apply('sqrt', graph.sub(one, graph.mul(a, a))));
      return [operation === 'asin' ? slope : graph.neg(slope)];
    }
    case 'atan':
      return [inverse(graph.add(one, graph.mul(a, a)))];
    case 'atan2': {
      const scale = inverse(graph.dot(operands, operands));
      return [graph.mul(b, scale), graph.neg(graph.mul(a, scale))];
    }
    case 'exp':
      return [id];
    case 'log':
      return [inverse(a)];
    case 'pow':
      return [graph.mul(b, graph.pow(a, graph.sub(b, one))), graph.mul(id, graph.apply('log', a))];
    case 'min':
      return either(graph.apply('less', a, b));
    case 'max':
      return either(graph.apply('less', b, a));
    case 'select':
      return [zero, ...either(a)];
    default:
      return operands.map(() => zero);
  }
}

/** `partial · rate`, where a branch that is not taken contributes zero even if its rate is not finite. */
function chain(graph: Graph, partial: NodeId, rate: NodeId): NodeId {
  const { operation, operands } = graph.nodes[partial];
  if (operation !== 'select') return graph.mul(partial, rate);
  return graph.select(operands[0], graph.mul(operands[1], rate), graph.mul(operands[2], rate));
}

/** Forward mode: the rate of each root when input i changes at `rateOf(i)`, such as a time derivative. */
export function directionalDerivatives(
  graph: Graph,
  roots: readonly NodeId[],
  rateOf: (input: number) => NodeId,
): NodeId[] {
  const rates = new Map<NodeId, NodeId>();
  const rate = (id: NodeId): NodeId => rates.get(id) ?? graph.zero;
  for (const id of graph.reachable(roots)) {
    const { operation, operands, value } = graph.nodes[id];
    if (operation === 'input') rates.set(id, rateOf(value));
    else if (operands.some((operand) => rate(operand) !== graph.zero)) {
      const terms = partials(graph, id).map((partial, i) => chain(graph, partial, rate(operands[i])));
      rates.set(id, graph.sum(terms));
    }
  }
  return roots.map(rate);
}

/** One row of a sparse Jacobian: the inputs it depends on, ascending, and the derivative by each. */
export interface Gradient {
  readonly inputs: number[];
  readonly entries: NodeId[];
}

/** Reverse mode: all the derivatives of one root, at a few times the cost of the root itself. */
export function gradient(graph: Graph, root: NodeId): Gradient {
  const adjoints = new Map<NodeId, NodeId>([[root, graph.one]]);
  const found: [number, NodeId][] = [];
  for (const id of graph.reachable([root]).reverse()) {
    const adjoint = adjoints.get(id) ?? graph.zero;
    if (adjoint === graph.zero) continue;
    const { operation, operands, value } = graph.nodes[id];
    if (operation === 'input') found.push([value, adjoint]);
    partials(graph, id).forEach((partial, i) => {
      const sofar = adjoints.get(operands[i]) ?? graph.zero;
      adjoints.set(operands[i], graph.add(sofar, pullBack(graph, partial, adjoint)));
    });
  }
  found.sort((a, b) => a[0] - b[0]);
  return { inputs: found.map(([input]) => input), entries: found.map(([, entry]) => entry) };
}

/** `partial · adjoint`, which stays zero below a branch that is not taken even if the partial is not finite. */
function pullBack(graph: Graph, partial: NodeId, adjoint: NodeId): NodeId {
  const { operation, operands } = graph.nodes[adjoint];
  const gated = operation === 'select' && operands.includes(graph.zero);
  return gated ? chain(graph, adjoint, partial) : chain(graph, partial, adjoint);
}
