import { compileFunction, type CompiledFunction } from '../../formula/compile.ts';
import { gradient, type Gradient } from '../../formula/derivative.ts';
import type { Graph, NodeId } from '../../formula/graph.ts';

/** Each holds a WebAssembly memory, and a caller may go on inventing places. */
const MOST_KEPT = 16;

const compiled = new WeakMap<Graph, Map<string, Relations>>();

/** The values of some nodes and their sparse Jacobian, compiled. The inputs are a state, then data. */
export class Relations {
  readonly count: number;
  /** The entries of row i are those from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  /** For each row, the first that shares a variable with it: the envelope of J·Jᵀ. */
  readonly firstNeighbours: Int32Array;
  /** What the last `evaluate` gave. */
  readonly values: Float64Array;
  readonly entries: Float64Array;

  private readonly code: CompiledFunction;

  constructor(
    graph: Graph,
    private readonly size: number,
    dataCount: number,
    nodes: readonly NodeId[],
    known: (node: NodeId) => Gradient | undefined,
  ) {
    const rows = nodes.map((node) => {
      const { inputs, entries } = known(node) ?? gradient(graph, node);
      const variables = inputs.filter((input) => input < size);
      return { inputs: variables, entries: entries.slice(0, variables.length) };
    });
    this.count = nodes.length;
    this.columns = Int32Array.from(rows.flatMap(({ inputs }) => inputs));
    this.starts = new Int32Array(this.count + 1);
    this.firstNeighbours = new Int32Array(this.count);
    const firstUsers = new Int32Array(size).fill(this.count);
    rows.forEach(({ inputs }, i) => {
      this.starts[i + 1] = this.starts[i] + inputs.length;
      for (const input of inputs) firstUsers[input] = Math.min(firstUsers[input], i);
      this.firstNeighbours[i] = inputs.reduce((first, input) => Math.min(first, firstUsers[input]), i);
    });
    this.code = compileFunction(graph, size + dataCount, [
      ...nodes,
      ...rows.flatMap(({ entries }) => entries),
    ]);
    this.values = this.code.output.subarray(0, this.count);
    this.entries = this.code.output.subarray(this.count);
  }

  /** Places that differ only in their limits or their data share one of these. */
  static of(...[graph, size, dataCount, nodes, known]: ConstructorParameters<typeof Relations>): Relations {
    const kept = compiled.get(graph) ?? new Map<string, Relations>();
    compiled.set(graph, kept);
    const key = `${dataCount} ${nodes.join()}`;
    const relations = kept.get(key) ?? new Relations(graph, size, dataCount, nodes, known);
    kept.delete(key);
    kept.set(key, relations);
    if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
    return relations;
  }

  evaluate(state: Float64Array, data: Float64Array): void {
    this.code.input.set(state);
    this.code.input.set(data, this.size);
    this.code.run();
  }

  gradientNorm(row: number): number {
    const { entries, starts } = this;
    let total = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) total += entries[at] * entries[at];
    return Math.sqrt(total);
  }
}
