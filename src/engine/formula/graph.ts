import { operate, type Operation } from './operations.ts';

/** A position in `Graph.nodes`. Operands always come before the nodes that use them. */
export type NodeId = number;

export interface GraphNode {
  readonly operation: Operation | 'constant' | 'input';
  readonly operands: readonly NodeId[];
  /** The number of a constant or the index of an input. */
  readonly value: number;
}

const COMMUTATIVE: ReadonlySet<Operation> = new Set(['add', 'mul', 'min', 'max', 'and', 'or']);
const LARGEST_UNROLLED_POWER = 64;

/** Formulas as a graph in which equal subexpressions are one node. It only ever grows. */
export class Graph {
  readonly nodes: GraphNode[] = [];
  private readonly known = new Map<string, NodeId>();
  readonly zero: NodeId = this.constant(0);
  readonly one: NodeId = this.constant(1);

  constant(value: number): NodeId {
    return this.intern(`${value}`, { operation: 'constant', operands: [], value: value + 0 });
  }

  input(index: number): NodeId {
    return this.intern(`#${index}`, { operation: 'input', operands: [], value: index });
  }

  /** The node's number if it is a constant. */
  constantValue(id: NodeId): number | undefined {
    const node = this.nodes[id];
    return node.operation === 'constant' ? node.value : undefined;
  }

  /**
   * Applies an operation as written, folding constants only. Users' formulas come this way, so that
   * `0 * sqrt(x)` stays undefined for negative x. The named methods below also simplify.
   */
  apply(operation: Operation, ...operands: NodeId[]): NodeId {
    if (operands.every((id) => this.nodes[id].operation === 'constant')) {
      const values = operands.map((id) => this.nodes[id].value);
      return this.constant(operate(operation, values));
    }
    if (operation === 'mul' && operands[0] === operands[1]) return this.apply('square', operands[0]);
    if (COMMUTATIVE.has(operation) && operands[0] > operands[1]) operands.reverse();
    return this.intern(`${operation} ${operands.join()}`, { operation, operands, value: 0 });
  }

  neg(a: NodeId): NodeId {
    return this.negated(a) ?? this.apply('neg', a);
  }

  add(a: NodeId, b: NodeId): NodeId {
    if (a === this.zero) return b;
    if (b === this.zero) return a;
    const [minusA, minusB] = [this.negated(a), this.negated(b)];
    if (minusB !== undefined) return this.sub(a, minusB);
    return minusA === undefined ? this.apply('add', a, b) : this.sub(b, minusA);
  }

  sub(a: NodeId, b: NodeId): NodeId {
    if (b === this.zero) return a;
    if (a === this.zero) return this.neg(b);
    if (a === b) return this.zero;
    const minusB = this.negated(b);
    return minusB === undefined ? this.apply('sub', a, b) : this.add(a, minusB);
  }

  mul(a: NodeId, b: NodeId): NodeId {
    if (a === this.zero || b === this.zero) return this.zero;
    if (a === this.one) return b;
    if (b === this.one) return a;
    if (this.constantValue(a) === -1) return this.neg(b);
    if (this.constantValue(b) === -1) return this.neg(a);
    // Signs move outwards, where sums absorb them and products are shared.
    const [minusA, minusB] = [this.negated(a), this.negated(b)];
    if (minusA !== undefined) return this.neg(this.mul(minusA, b));
    return minusB === undefined ? this.apply('mul', a, b) : this.neg(this.mul(a, minusB));
  }

  div(a: NodeId, b: NodeId): NodeId {
    return a === this.zero || b === this.one ? a : this.apply('div', a, b);
  }

  scale(factor: number, a: NodeId): NodeId {
    return this.mul(this.constant(factor), a);
  }

  /** Small whole powers become products, which are faster and have tighter intervals. */
  pow(base: NodeId, exponent: NodeId): NodeId {
    const power = this.constantValue(exponent) ?? NaN;
    if (power === 0.5) return this.apply('sqrt', base);
    if (!Number.isInteger(power) || power === 0 || Math.abs(power) > LARGEST_UNROLLED_POWER) {
      return this.apply('pow', base, exponent);
    }
    if (power < 0) return this.apply('div', this.one, this.pow(base, this.constant(-power)));
    if (power === 1) return base;
    const even = this.apply('square', this.pow(base, this.constant(power >> 1)));
    return power % 2 ? this.apply('mul', even, base) : even;
  }

  sum(terms: readonly NodeId[]): NodeId {
    return terms.reduce((total, term) => this.add(total, term), this.zero);
  }

  dot(a: readonly NodeId[], b: readonly NodeId[]): NodeId {
    return this.sum(a.map((term, i) => this.mul(term, b[i])));
  }

  hypot(terms: readonly NodeId[]): NodeId {
    return this.apply('sqrt', this.dot(terms, terms));
  }

  select(condition: NodeId, whenTrue: NodeId, whenFalse: NodeId): NodeId {
    const known = this.constantValue(condition);
    if (known !== undefined) return known ? whenTrue : whenFalse;
    return whenTrue === whenFalse ? whenTrue : this.apply('select', condition, whenTrue, whenFalse);
  }

  /** Every node that the roots depend on, themselves included, operands first. */
  reachable(roots: readonly NodeId[]): NodeId[] {
    const seen = new Set(roots);
    for (const id of seen) for (const operand of this.nodes[id].operands) seen.add(operand);
    return [...seen].sort((a, b) => a - b);
  }

  /** The indices of the inputs that the roots depend on, ascending. */
  inputsOf(roots: readonly NodeId[]): number[] {
    return this.reachable(roots)
      .filter((id) => this.nodes[id].operation === 'input')
      .map((id) => this.nodes[id].value)
      .sort((a, b) => a - b);
  }

  /** Interprets the roots once. For repeated use, see `compileFunction`. */
  evaluate(roots: readonly NodeId[], inputs: ArrayLike<number>): number[] {
    const values = new Map<NodeId, number>();
    const valueOf = (id: NodeId): number => values.get(id) ?? NaN;
    for (const id of this.reachable(roots)) {
      const { operation, operands, value } = this.nodes[id];
      if (operation === 'constant') values.set(id, value);
      else values.set(id, operation === 'input' ? inputs[value] : operate(operation, operands.map(valueOf)));
    }
    return roots.map(valueOf);
  }

  private negated(id: NodeId): NodeId | undefined {
    const node = this.nodes[id];
    return node.operation === 'neg' ? node.operands[0] : undefined;
  }

  private intern(key: string, node: GraphNode): NodeId {
    let id = this.known.get(key);
    if (id === undefined) {
      id = this.nodes.push(node) - 1;
      this.known.set(key, id);
    }
    return id;
  }
}
