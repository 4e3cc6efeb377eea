import { Graph, type NodeId } from '../formula/graph.ts';
import { TURN } from '../math/metric.ts';
import type { Band, Box, ConstraintSystem } from '../problem/system.ts';

/** Bounds that lie exactly on the manifold keep it. */
const BOUND_SLACK = 1e-9;

/** Beyond this ratio of their ranges, variables are taken to have different units. */
const LIKE_RANGES = 12;

/** A factor per range that brings the largest to 1, or each of them if they are unlike. */
export function unitScales(ranges: readonly number[], unlike = false): number[] {
  const largest = Math.max(...ranges);
  const apart = unlike || largest > LIKE_RANGES * Math.min(...ranges.filter(Boolean));
  return ranges.map((range) => 1 / ((apart && range) || largest || 1));
}

/**
 * Some variables of a system, centred and scaled to bounds about 1 across, with a graph of their own so that
 * drawing never touches what the planners use.
 */
export class Subspace {
  readonly graph = new Graph();
  readonly system: ConstraintSystem;
  /** The system's variable behind each coordinate. */
  readonly variables: readonly number[];
  readonly periods: readonly number[];
  /** Half the width of the bounds. */
  readonly reaches: readonly number[];
  private readonly centres: readonly number[];
  private readonly scales: readonly number[];

  constructor(system: ConstraintSystem, variables: readonly number[], unlike: boolean) {
    const chosen = variables.map((index) => system.variables[index]);
    const ranges = chosen.map(({ min, max }) => max - min);
    this.system = system;
    this.variables = variables;
    this.centres = chosen.map(({ min, max }) => (min + max) / 2);
    this.scales = unitScales(ranges, unlike);
    this.reaches = ranges.map((range, i) => (range * this.scales[i]) / 2);
    this.periods = chosen.map(({ angle }, i) => (angle ? TURN * this.scales[i] : 0));
  }

  toPoint(state: ArrayLike<number>): number[] {
    return this.variables.map((index, i) => (state[index] - this.centres[i]) * this.scales[i]);
  }

  /** The variable's value at coordinate i. */
  value(point: readonly number[], i: number): number {
    return point[i] / this.scales[i] + this.centres[i];
  }

  /** Whether a formula of the system depends on these variables alone. */
  holds(node: NodeId): boolean {
    return this.system.graph.inputsOf([node]).every((input) => this.variables.includes(input));
  }

  /** A formula of the system in this graph, with some of its nodes replaced. */
  copy(root: NodeId, replaced: Iterable<[NodeId, NodeId]> = []): NodeId {
    const copies = new Map(replaced);
    const copyOf = (id: NodeId): NodeId => copies.get(id) ?? this.graph.zero;
    for (const id of this.system.graph.reachable([root])) {
      const { operation, operands, value } = this.system.graph.nodes[id];
      if (copies.has(id)) continue;
      if (operation === 'constant') copies.set(id, this.graph.constant(value));
      else if (operation === 'input') copies.set(id, this.variable(value));
      else copies.set(id, this.graph.apply(operation, ...operands.map(copyOf)));
    }
    return copyOf(root);
  }

  any(conditions: readonly NodeId[]): NodeId {
    return conditions.reduce((sofar, next) => this.graph.apply('or', sofar, next), this.graph.zero);
  }

  outOfBounds(): NodeId {
    const { graph } = this;
    const beyond = (reach: number, i: number): NodeId[] =>
      [graph.input(i), graph.neg(graph.input(i))].map((side) =>
        graph.apply('less', graph.constant(reach + BOUND_SLACK), side),
      );
    return this.any(this.reaches.flatMap((reach, i) => (this.periods[i] ? [] : beyond(reach, i))));
  }

  /** The inequalities that depend on these variables alone. */
  bands(): Band[] {
    return this.system.bands?.filter(({ node }) => this.holds(node)) ?? [];
  }

  outside({ node, low, high }: Band): NodeId {
    const { graph } = this;
    const value = this.copy(node);
    return this.any([
      low > -Infinity ? graph.apply('less', value, graph.constant(low)) : graph.zero,
      high < Infinity ? graph.apply('less', graph.constant(high), value) : graph.zero,
    ]);
  }

  inBox({ sides }: Box): NodeId {
    const { graph } = this;
    const atMost = (a: NodeId, b: NodeId): NodeId => graph.apply('lessOrEqual', a, b);
    const outside = sides.flatMap(({ variable, low, high }) => {
      const value = this.variable(variable);
      if (!this.system.variables[variable].angle) {
        return [atMost(value, graph.constant(low)), atMost(graph.constant(high), value)];
      }
      if (high - low >= TURN) return [];
      const cosine = graph.apply('cos', graph.sub(value, graph.constant((low + high) / 2)));
      return [atMost(cosine, graph.constant(Math.cos((high - low) / 2)))];
    });
    return graph.apply('not', this.any(outside));
  }

  private variable(index: number): NodeId {
    const i = this.variables.indexOf(index);
    return this.graph.add(
      this.graph.scale(1 / this.scales[i], this.graph.input(i)),
      this.graph.constant(this.centres[i]),
    );
  }
}
