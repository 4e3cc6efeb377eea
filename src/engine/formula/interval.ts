import type { Graph, NodeId } from './graph.ts';
import { substitute } from './rewrite.ts';

/** Bounds as nodes, so that they compile like any formula. A NaN bound means that nothing is known. */
export interface Interval {
  readonly low: NodeId;
  readonly high: NodeId;
}

/**
 * Interval arithmetic along a straight segment. Inputs 0 … n−1 are its first end and n … 2n−1 its second.
 * Bounds cover the points where a formula is defined, up to rounding. For a condition, `high` is whether
 * it may hold somewhere and `low` whether it surely holds throughout.
 */
export class SegmentBounds {
  private readonly intervals = new Map<NodeId, Interval>();
  private readonly affine = new Set<NodeId>();

  constructor(
    private readonly graph: Graph,
    private readonly variableCount: number,
    roots: readonly NodeId[],
  ) {
    const nodes = graph.reachable(roots);
    for (const id of nodes) if (this.isAffine(id)) this.affine.add(id);
    // What is affine peaks at the ends, so `x − y` costs no overestimate.
    const affine = [...this.affine];
    substitute(graph, affine, (i) => graph.input(this.variableCount + i)).forEach((atSecondEnd, i) =>
      this.intervals.set(affine[i], this.hull(affine[i], atSecondEnd)),
    );
    for (const id of nodes) if (!this.affine.has(id)) this.intervals.set(id, this.enclose(id));
  }

  of(id: NodeId): Interval {
    return this.intervals.get(id) ?? this.between(-Infinity, Infinity);
  }

  private isAffine(id: NodeId): boolean {
    const { operation, operands } = this.graph.nodes[id];
    const constant = (operand: NodeId): boolean => this.graph.constantValue(operand) !== undefined;
    if (!operands.every((operand) => this.affine.has(operand))) return false;
    if (operation === 'mul') return operands.some(constant);
    if (operation === 'div') return constant(operands[1]);
    return ['constant', 'input', 'neg', 'add', 'sub'].includes(operation);
  }

  private enclose(id: NodeId): Interval {
    const { graph } = this;
    const { operation, operands } = graph.nodes[id];
    const [a, b, c] = operands.map((operand) => this.of(operand));
    switch (operation) {
      case 'add':
      case 'min':
      case 'max':
      case 'and':
      case 'or':
        return { low: graph.apply(operation, a.low, b.low), high: graph.apply(operation, a.high, b.high) };
      case 'sub':
        return { low: graph.apply('sub', a.low, b.high), high: graph.apply('sub', a.high, b.low) };
      case 'neg':
      case 'not':
        return { low: graph.apply(operation, a.high), high: graph.apply(operation, a.low) };
      case 'less':
      case 'lessOrEqual': {
        // Written as a negation, so that an unknown bound reads as "may hold".
        const opposite = graph.apply(operation === 'less' ? 'lessOrEqual' : 'less', b.high, a.low);
        return { low: graph.apply(operation, a.high, b.low), high: graph.apply('not', opposite) };
      }
      case 'mul':
        return this.corners('mul', a, b);
      case 'div':
        return this.unless(this.holdsZero(b), this.corners('div', a, b));
      case 'abs':
        return this.magnitude(a);
      case 'square':
        return this.rising('square', this.magnitude(a));
      case 'sqrt':
      case 'log':
        return this.rising(operation, this.clamp(a, 0, Infinity));
      case 'exp':
      case 'atan':
      case 'floor':
        return this.rising(operation, a);
      case 'asin':
        return this.rising(operation, this.clamp(a, -1, 1));
      case 'acos': {
        const { low, high } = this.rising(operation, this.clamp(a, -1, 1));
        return { low: high, high: low };
      }
      case 'sin':
        return this.wave(operation, a, Math.PI / 2);
      case 'cos':
        return this.wave(operation, a, 0);
      case 'tan':
        return this.unless(this.meets(a, Math.PI / 2, Math.PI), this.rising(operation, a));
      case 'pow':
        return this.power(a, b, graph.constantValue(operands[1]));
      case 'atan2': {
        if (graph.nodes[operands[0]].operation === 'abs') return this.corners(operation, a, b);
        const onCut = graph.apply('and', this.holdsZero(a), graph.apply('lessOrEqual', b.low, graph.zero));
        return this.unless(onCut, this.corners(operation, a, b), this.between(-Math.PI, Math.PI));
      }
      default: {
        const either = { low: graph.apply('min', b.low, c.low), high: graph.apply('max', b.high, c.high) };
        return this.unless(a.low, this.unless(a.high, c, either), b);
      }
    }
  }

  private between(low: number, high: number): Interval {
    return { low: this.graph.constant(low), high: this.graph.constant(high) };
  }

  private hull(...values: NodeId[]): Interval {
    const distinct = [...new Set(values)];
    return {
      low: distinct.reduce((a, b) => this.graph.apply('min', a, b)),
      high: distinct.reduce((a, b) => this.graph.apply('max', a, b)),
    };
  }

  /** For functions that are monotonic in each operand while the other is held. */
  private corners(operation: 'mul' | 'div' | 'pow' | 'atan2', a: Interval, b: Interval): Interval {
    return this.hull(
      ...[a.low, a.high].flatMap((x) => [b.low, b.high].map((y) => this.graph.apply(operation, x, y))),
    );
  }

  private rising(operation: Parameters<Graph['apply']>[0], a: Interval): Interval {
    return { low: this.graph.apply(operation, a.low), high: this.graph.apply(operation, a.high) };
  }

  private unless(exception: NodeId, usual: Interval, instead = this.between(-Infinity, Infinity)): Interval {
    return {
      low: this.graph.select(exception, instead.low, usual.low),
      high: this.graph.select(exception, instead.high, usual.high),
    };
  }

  private holdsZero({ low, high }: Interval): NodeId {
    const { graph } = this;
    const clear = graph.apply(
      'or',
      graph.apply('less', graph.zero, low),
      graph.apply('less', high, graph.zero),
    );
    return graph.apply('not', clear);
  }

  private clamp({ low, high }: Interval, least: number, most: number): Interval {
    const { graph } = this;
    return {
      low: graph.apply('max', low, graph.constant(least)),
      high: most === Infinity ? high : graph.apply('min', high, graph.constant(most)),
    };
  }

  private magnitude({ low, high }: Interval): Interval {
    const { graph } = this;
    return {
      low: graph.apply('max', graph.apply('max', low, graph.neg(high)), graph.zero),
      high: graph.apply('max', graph.neg(low), high),
    };
  }

  /** Whether the interval may hold `phase` plus a whole number of periods. */
  private meets({ low, high }: Interval, phase: number, period: number): NodeId {
    const { graph } = this;
    const periods = (x: NodeId): NodeId => graph.scale(1 / period, graph.sub(x, graph.constant(phase)));
    return graph.apply('not', graph.apply('less', graph.apply('floor', periods(high)), periods(low)));
  }

  private wave(operation: 'sin' | 'cos', a: Interval, crest: number): Interval {
    const { graph } = this;
    const ends = this.hull(graph.apply(operation, a.low), graph.apply(operation, a.high));
    return {
      low: graph.select(this.meets(a, crest + Math.PI, 2 * Math.PI), graph.constant(-1), ends.low),
      high: graph.select(this.meets(a, crest, 2 * Math.PI), graph.one, ends.high),
    };
  }

  private power(base: Interval, exponent: Interval, fixed: number | undefined): Interval {
    if (fixed === undefined || !Number.isInteger(fixed)) {
      return this.corners('pow', this.clamp(base, 0, Infinity), exponent);
    }
    if (fixed % 2 === 0) return this.corners('pow', this.magnitude(base), exponent);
    const ends = this.corners('pow', base, exponent);
    return fixed > 0 ? ends : this.unless(this.holdsZero(base), ends);
  }
}

/** Bounds over a box, whose lowest corner is inputs 0 … n−1 and whose highest is n … 2n−1. */
export function boxBounds(graph: Graph, variableCount: number, root: NodeId): Interval {
  // Hidden in a `max`, the inputs are no longer affine, so the bounds hold for the box and not only its diagonal.
  const roots = substitute(graph, [root], (i) => graph.apply('max', graph.input(i), graph.input(i)));
  return new SegmentBounds(graph, variableCount, roots).of(roots[0]);
}
