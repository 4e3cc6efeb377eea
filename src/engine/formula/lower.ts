import type { Graph, NodeId } from './graph.ts';
import { FormulaSyntaxError, type Comparison, type FunctionName, type Syntax } from './syntax.ts';

/** A lowered formula. Constants fold, so the node alone does not tell a number from a condition. */
export interface Value {
  readonly node: NodeId;
  readonly isCondition: boolean;
}

type NameSyntax = Extract<Syntax, { type: 'name' }>;

/** Joins by an associative operation, in halves: a long chain then makes a shallow graph. */
function joined(graph: Graph, operation: 'and' | 'or' | 'min' | 'max', nodes: readonly NodeId[]): NodeId {
  if (nodes.length === 1) return nodes[0];
  const halves = [nodes.slice(0, nodes.length >> 1), nodes.slice(nodes.length >> 1)];
  return graph.apply(operation, ...halves.map((half) => joined(graph, operation, half)));
}

function call(graph: Graph, name: FunctionName, operands: NodeId[]): NodeId {
  const [a, b] = operands;
  const over = (node: NodeId, divisor: number): NodeId => graph.apply('div', node, graph.constant(divisor));
  switch (name) {
    case 'pow':
      return graph.pow(a, b);
    case 'hypot':
      return graph.hypot(operands);
    case 'min':
    case 'max':
      return joined(graph, name, operands);
    case 'log10':
    case 'log2':
      return over(graph.apply('log', a), name === 'log2' ? Math.LN2 : Math.LN10);
    case 'sinh':
    case 'cosh': {
      const [rising, falling] = [graph.apply('exp', a), graph.apply('exp', graph.neg(a))];
      return over(graph.apply(name === 'sinh' ? 'sub' : 'add', rising, falling), 2);
    }
    case 'tanh': {
      const denominator = graph.add(graph.apply('exp', graph.scale(2, a)), graph.one);
      return graph.sub(graph.one, graph.div(graph.constant(2), denominator));
    }
    default:
      return graph.apply(name, ...operands);
  }
}

function compare(graph: Graph, operator: Comparison, a: NodeId, b: NodeId): NodeId {
  const operation = operator.endsWith('=') ? 'lessOrEqual' : 'less';
  return operator.startsWith('<') ? graph.apply(operation, a, b) : graph.apply(operation, b, a);
}

export function withoutGroups(tree: Syntax): Syntax {
  return tree.type === 'group' ? withoutGroups(tree.operand) : tree;
}

/** Turns syntax into graph nodes as written, so that what is undefined stays undefined. */
export class Lowering {
  private readonly graph: Graph;
  private readonly resolve: (name: NameSyntax) => Value;

  constructor(graph: Graph, resolve: (name: NameSyntax) => Value) {
    this.graph = graph;
    this.resolve = resolve;
  }

  number(tree: Syntax): NodeId {
    const { node, isCondition } = this.value(tree);
    if (!isCondition) return node;
    throw new FormulaSyntaxError('this is a condition, but a number is needed here.', tree);
  }

  condition(tree: Syntax): NodeId {
    const { node, isCondition } = this.value(tree);
    if (isCondition) return node;
    throw new FormulaSyntaxError('this is a number, but a condition is needed. Compare it: "… < 0".', tree);
  }

  value(tree: Syntax): Value {
    if (tree.type === 'group') return this.value(tree.operand);
    if (tree.type === 'name') return this.resolve(tree);
    const isCondition = tree.type === 'comparison' || tree.type === 'logic' || tree.type === 'not';
    return { node: this.node(tree), isCondition };
  }

  private node(tree: Syntax): NodeId {
    const { graph } = this;
    const numbers = (operands: readonly Syntax[]): NodeId[] =>
      operands.map((operand) => this.number(operand));
    switch (tree.type) {
      case 'number':
        return graph.constant(tree.value);
      case 'negate':
        return graph.neg(this.number(tree.operand));
      case 'degrees':
        return graph.scale(Math.PI / 180, this.number(tree.operand));
      case 'not':
        return graph.apply('not', this.condition(tree.operand));
      case 'power':
        return this.power(this.number(tree.base), this.number(tree.exponent));
      case 'call':
        return call(graph, tree.name, numbers(tree.operands));
      case 'sum':
        return numbers(tree.operands).reduce((total, term, i) =>
          graph.apply(tree.operators[i - 1] === '+' ? 'add' : 'sub', total, term),
        );
      case 'product':
        return numbers(tree.operands).reduce((total, factor, i) =>
          graph.apply(tree.operators[i - 1] === '/' ? 'div' : 'mul', total, factor),
        );
      case 'logic':
        return joined(
          graph,
          tree.operators[0],
          tree.operands.map((operand) => this.condition(operand)),
        );
      case 'comparison':
        return this.comparison(tree, numbers(tree.operands));
      default:
        return this.value(tree).node;
    }
  }

  private power(base: NodeId, exponent: NodeId): NodeId {
    const { graph } = this;
    return graph.constantValue(base) === Math.E ? graph.apply('exp', exponent) : graph.pow(base, exponent);
  }

  private comparison(tree: Extract<Syntax, { type: 'comparison' }>, sides: NodeId[]): NodeId {
    if (tree.operators.includes('=')) {
      const advice = 'For a region use < or >; for a thin wall, abs(left - right) < 0.01.';
      throw new FormulaSyntaxError(`"=" belongs only between the sides of a constraint. ${advice}`, tree);
    }
    const tests = tree.operators.map((operator, i) => compare(this.graph, operator, sides[i], sides[i + 1]));
    return joined(this.graph, 'and', tests);
  }
}
