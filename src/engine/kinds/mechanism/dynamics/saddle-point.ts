import type { Graph, NodeId } from '../../../formula/graph.ts';

type Vector = readonly NodeId[];
type Matrix = readonly Vector[];

/** L·D·Lᵀ of a symmetric matrix, written out as graph nodes. Entries known to be zero cost nothing. */
class Factors {
  readonly pivots: NodeId[] = [];
  private readonly lower: NodeId[][] = [];
  private readonly inverses: NodeId[] = [];

  /** Rows whose `used` condition is false are left out, and their unknowns are zero. */
  constructor(
    private readonly graph: Graph,
    matrix: Matrix,
    used?: Vector,
  ) {
    matrix.forEach((row, i) => {
      const eliminated = this.forward(row.slice(0, i));
      this.lower.push(this.divide(eliminated));
      this.pivots.push(graph.sub(row[i], graph.dot(eliminated, this.lower[i])));
      const inverse = graph.div(graph.one, this.pivots[i]);
      this.inverses.push(used ? graph.select(used[i], inverse, graph.zero) : inverse);
    });
  }

  /** L⁻¹ b. */
  forward(b: Vector): NodeId[] {
    const x: NodeId[] = [];
    b.forEach((entry, i) => x.push(this.graph.sub(entry, this.graph.dot(this.lower[i], x))));
    return x;
  }

  /** D⁻¹ b. */
  divide(b: Vector): NodeId[] {
    return b.map((entry, i) => this.graph.mul(entry, this.inverses[i]));
  }

  /** L⁻ᵀ D⁻¹ b. */
  backward(b: Vector): NodeId[] {
    const { graph, lower } = this;
    const x = this.divide(b);
    for (let i = x.length - 1; i > 0; i--) {
      for (let j = 0; j < i; j++) x[j] = graph.sub(x[j], graph.mul(lower[i][j], x[i]));
    }
    return x;
  }
}

/**
 * Conditions that pick `rank` independent rows of a Gram matrix, by pivoted elimination. Which rows those are
 * changes as an overconstrained mechanism moves, so the choice is part of the graph.
 */
function independentRows(graph: Graph, gram: Matrix, rank: number): NodeId[] {
  let remaining = gram.map((row, i) => row[i]);
  let used = gram.map(() => graph.zero);
  const columns: Vector[] = [];
  for (let round = 0; round < rank; round++) {
    const largest = remaining.reduce((a, b) => graph.apply('max', a, b));
    let taken = graph.zero;
    const chosen = remaining.map((entry) => {
      const first = graph.apply('and', graph.apply('lessOrEqual', largest, entry), graph.apply('not', taken));
      taken = graph.apply('or', taken, first);
      return first;
    });
    const pick = (row: Vector): NodeId =>
      row.reduce((rest, entry, i) => graph.select(chosen[i], entry, rest));
    const across = columns.map(pick);
    const scale = graph.div(graph.one, graph.apply('sqrt', largest));
    const column = gram.map((row, i) => {
      const explained = graph.sum(columns.map((earlier, k) => graph.mul(earlier[i], across[k])));
      return graph.mul(graph.sub(pick(row), explained), scale);
    });
    columns.push(column);
    remaining = remaining.map((entry, i) => graph.sub(entry, graph.mul(column[i], column[i])));
    used = used.map((before, i) => graph.apply('or', before, chosen[i]));
  }
  return used;
}

/** Solves M x + Jᵀ λ = f with J x = b, where M is positive definite and J has the given rank. */
export class SaddlePoint {
  /** The unknowns in the order of elimination: the least coupled first, which keeps the factors sparse. */
  private readonly order: number[];
  private readonly mass: Factors;
  private readonly reduced: Matrix;
  private readonly weighted: Matrix;
  private readonly multipliers: Factors;

  constructor(
    private readonly graph: Graph,
    mass: Matrix,
    jacobian: Matrix,
    rank: number,
  ) {
    const couplings = mass.map((row) => row.filter((entry) => entry !== graph.zero).length);
    this.order = mass.map((_, i) => i).sort((a, b) => couplings[a] - couplings[b] || b - a);
    this.mass = new Factors(
      graph,
      this.order.map((i) => this.ordered(mass[i])),
    );
    const reduced = (this.reduced = jacobian.map((row) => this.mass.forward(this.ordered(row))));
    const weighted = (this.weighted = reduced.map((row) => this.mass.divide(row)));
    const gram = reduced.map((_, i) =>
      reduced.map((_, j) => graph.dot(reduced[Math.max(i, j)], weighted[Math.min(i, j)])),
    );
    const used = rank < gram.length ? independentRows(graph, gram, rank) : undefined;
    this.multipliers = new Factors(graph, gram, used);
  }

  solve(f: Vector, b: Vector): NodeId[] {
    const { graph, mass, multipliers, reduced } = this;
    const free = mass.forward(this.ordered(f));
    const excess = this.weighted.map((row, k) => graph.sub(graph.dot(row, free), b[k]));
    const lambda = multipliers.backward(multipliers.forward(excess));
    const reaction = (i: number): NodeId =>
      graph.sum(lambda.map((size, k) => graph.mul(size, reduced[k][i])));
    return this.restored(mass.backward(free.map((entry, i) => graph.sub(entry, reaction(i)))));
  }

  /** For each unknown, what is left of its diagonal entry of M. All are positive if M is positive definite. */
  pivots(): NodeId[] {
    return this.restored(this.mass.pivots);
  }

  private ordered(vector: Vector): NodeId[] {
    return this.order.map((i) => vector[i]);
  }

  private restored(vector: Vector): NodeId[] {
    return vector.map((_, i) => vector[this.order.indexOf(i)]);
  }
}
