import { gradient, type Gradient } from '../../formula/derivative.ts';
import { emitValues } from '../../formula/emit.ts';
import type { Graph, NodeId } from '../../formula/graph.ts';
import type { ConstraintSystem, PlaceBand } from '../../problem/system.ts';
import { FIXED_MEMORIES } from '../../wasm/memory-pool.ts';
import type { Memory } from '../../wasm/memory.ts';
import { instantiate } from '../../wasm/module.ts';
import { realsAt, type RealSlot } from '../../wasm/values.ts';
import { DampedStep } from './damped-step.ts';
import { Descent } from './descent.ts';
import { Tables, type Table } from './tables.ts';

/** Each holds a WebAssembly memory, and a caller may go on inventing places. */
const MOST_KEPT = 16;

const compiled = new WeakMap<Graph, Map<string, Relations>>();

/** Rows to be met, and the values of the graph's inputs after the variables. */
export interface Demands {
  readonly bands: readonly PlaceBand[];
  readonly data: readonly number[];
  readonly gradientOf: (node: NodeId) => Gradient | undefined;
}

interface Functions {
  evaluate(): void;
  descend(count: number, precision: number, inset: number): number;
}

/** For each row, the first that shares a variable with it. */
function firstNeighboursOf(rows: readonly Gradient[], size: number): number[] {
  const firstUsers = new Int32Array(size).fill(rows.length);
  return rows.map(({ inputs }, i) =>
    inputs.reduce((first, input) => Math.min(first, (firstUsers[input] = Math.min(firstUsers[input], i))), i),
  );
}

/** Some rows, their Jacobian and a descent onto them, compiled. Demands that differ only in numbers share one. */
export class Relations {
  /** The rows at the state last evaluated. */
  readonly values: Float64Array;

  private readonly tables: Tables;
  private readonly descent: Descent;
  private readonly memory: Memory;
  private readonly functions: Functions;
  private readonly state: Float64Array;
  private readonly starts = [0];
  private loaded: Demands | undefined;

  private constructor({ graph, variables }: ConstraintSystem, { bands, data, gradientOf }: Demands) {
    const size = variables.length;
    const rows = bands.map(({ node }) => {
      const { inputs, entries } = gradientOf(node) ?? gradient(graph, node);
      const own = inputs.filter((input) => input < size);
      return { inputs: own, entries: entries.slice(0, own.length) };
    });
    rows.forEach(({ inputs }, i) => this.starts.push(this.starts[i] + inputs.length));
    const firstNeighbours = firstNeighboursOf(rows, size);
    let envelopeSize = 0;
    const offsets = firstNeighbours.map((first, i) => (envelopeSize += i - first + 1) - i - 1);

    const tables = (this.tables = new Tables(size, data.length, rows.length, this.starts[rows.length]));
    const { module } = tables;
    const slots = ({ count, offset }: Table<unknown>): RealSlot[] => realsAt(0, count, offset);
    const evaluate = module.define({ name: 'evaluate', takes: [] }, (locals) =>
      emitValues(
        graph,
        { module, locals, parameters: [], inputs: slots(tables.inputs) },
        [...slots(tables.values), ...slots(tables.entries)],
        [...bands.map(({ node }) => node), ...rows.flatMap(({ entries }) => entries)],
      ),
    );
    const solver = new DampedStep(tables, envelopeSize);
    const descent = (this.descent = new Descent(tables, solver, evaluate()));
    this.memory = FIXED_MEMORIES.place(tables.firstAddress, module.statics.size).memory;
    this.functions = instantiate(module.compile(), this.memory) as Functions;
    [this.values, this.state] = [this.view(tables.values), this.view(descent.state)];

    const { ints } = this.memory;
    ints.set(this.starts, tables.starts.offset / 4);
    ints.set(
      rows.flatMap(({ inputs }) => inputs),
      tables.columns.offset / 4,
    );
    ints.set(firstNeighbours, tables.firstNeighbours.offset / 4);
    ints.set(offsets, solver.offsets.offset / 4);
    // The three rows of a position are one distance, and so are those of an orientation.
    const leaders = bands.map(({ field, measure }, i) =>
      measure ? bands.findIndex((other) => other.field === field && other.measure === measure) : i,
    );
    ints.set(leaders, descent.leaders.offset / 4);
    this.view(descent.usualSlopes).set(bands.map(({ usualSlope = 0 }) => usualSlope));
    this.view(descent.mins).set(variables.map(({ min, angle }) => (angle ? -Infinity : min)));
    this.view(descent.maxes).set(variables.map(({ max, angle }) => (angle ? Infinity : max)));
  }

  static of(system: ConstraintSystem, demands: Demands): Relations {
    const kept = compiled.get(system.graph) ?? new Map<string, Relations>();
    compiled.set(system.graph, kept);
    const key = `${demands.data.length} ${demands.bands.map(({ node }) => node).join()}`;
    const relations = kept.get(key) ?? new Relations(system, demands);
    kept.delete(key);
    kept.set(key, relations);
    if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
    return relations;
  }

  evaluate(demands: Demands, state: Float64Array): void {
    this.load(demands);
    this.memory.reals.set(state, this.tables.inputs.offset / 8);
    this.functions.evaluate();
  }

  /** At the state last evaluated. */
  gradientNorm(row: number): number {
    const { reals } = this.memory;
    const first = this.tables.entries.offset / 8;
    let total = 0;
    for (let at = first + this.starts[row]; at < first + this.starts[row + 1]; at++)
      total += reals[at] * reals[at];
    return Math.sqrt(total);
  }

  /** See `Descent`. The state is moved in place. */
  descend(
    demands: Demands,
    state: Float64Array,
    isPinned: Int32Array,
    ...rest: Parameters<Functions['descend']>
  ): number {
    this.load(demands);
    this.state.set(state);
    this.memory.ints.set(isPinned, this.descent.isPinned.offset / 4);
    const error = this.functions.descend(...rest);
    state.set(this.state);
    return error;
  }

  private load(demands: Demands): void {
    if (this.loaded === demands) return;
    this.loaded = demands;
    this.view(this.tables.inputs).set(demands.data, this.tables.size);
    this.view(this.descent.lows).set(demands.bands.map(({ low }) => low));
    this.view(this.descent.highs).set(demands.bands.map(({ high }) => high));
  }

  private view({ offset, count }: Table<unknown>): Float64Array {
    return this.memory.reals.subarray(offset / 8, offset / 8 + count);
  }
}
