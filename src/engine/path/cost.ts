import FlatQueue from 'flatqueue';
import { compileFunction, type CompiledFunction } from '../formula/compile.ts';
import { gradient } from '../formula/derivative.ts';
import { boxBounds } from '../formula/interval.ts';
import { InputError } from '../input/error.ts';
import { rounded } from '../manifold/ends.ts';
import { wrapAngle, type Metric } from '../math/metric.ts';
import type { ConstraintSystem, Formula } from '../problem/system.ts';
import { metricOf } from '../problem/units.ts';

const BOX_SPLITS = 400;

/** What a path costs: the integral of a rate along it, by the trapezoidal rule. Without a formula, its length. */
export class Cost {
  /** No point within the bounds has a lower rate, so this times a distance never overestimates. */
  readonly leastRate: number = 1;
  private readonly metric: Metric;
  private readonly value?: CompiledFunction;
  private readonly slopes?: CompiledFunction;

  constructor(private readonly system: ConstraintSystem) {
    const { graph, variables, cost } = system;
    this.metric = metricOf(variables);
    if (!cost) return;
    const { inputs, entries } = gradient(graph, cost.node);
    const slopes = variables.map((_, i) => entries[inputs.indexOf(i)] ?? graph.zero);
    this.value = compileFunction(graph, variables.length, [cost.node]);
    this.slopes = compileFunction(graph, variables.length, slopes);
    this.leastRate = lowerBound(system, cost);
  }

  /** The cost per unit of length at the point that starts at `at`. */
  rate(points: Float64Array, at = 0): number {
    if (!this.value) return 1;
    const rate = this.evaluate(this.value, points, at)[0];
    return rate > 0 ? rate : this.refuse(rate, this.value.input);
  }

  /** The rate's gradient, valid until the next call. Null where the cost is length. */
  gradient(points: Float64Array, at = 0): Float64Array | null {
    return this.slopes ? this.evaluate(this.slopes, points, at) : null;
  }

  /** Along the waypoints from `first` to `last`. */
  along(points: Float64Array, first = 0, last = points.length / this.metric.size - 1): number {
    const { metric } = this;
    const { size } = metric;
    let total = 0;
    let before = this.rate(points, first * size);
    for (let at = (first + 1) * size; at <= last * size; at += size) {
      const rate = this.rate(points, at);
      total += (metric.distance(points, points, at - size, at) * (before + rate)) / 2;
      before = rate;
    }
    return total;
  }

  /** Angles are wrapped first, so that a state has one cost however often the path has turned. */
  private evaluate({ input, output, run }: CompiledFunction, points: Float64Array, at: number): Float64Array {
    const { periods } = this.metric;
    for (let i = 0; i < input.length; i++)
      input[i] = periods[i] ? wrapAngle(points[at + i], periods[i]) : points[at + i];
    run();
    return output;
  }

  private refuse(rate: number, point: Float64Array): never {
    const place = this.system.variables.map(({ name }, i) => `${name} = ${rounded(point[i])}`);
    const value = Number.isNaN(rate) ? 'undefined' : rounded(rate);
    throw new InputError(['cost'], `must be positive everywhere, but is ${value} at ${place.join(', ')}.`);
  }
}

/** Interval arithmetic over the bounds, sharpened by splitting the box that gives the lowest value. */
function lowerBound({ graph, variables }: ConstraintSystem, cost: Formula): number {
  const size = variables.length;
  const { low } = boxBounds(graph, size, cost.node);
  const { input, output, run } = compileFunction(graph, 2 * size, [low]);
  const boxes = new FlatQueue<number[]>();
  const add = (corners: number[]): void => {
    input.set(corners);
    run();
    boxes.push(corners, output[0] > 0 ? output[0] : 0);
  };
  add([...variables.map(({ min }) => min), ...variables.map(({ max }) => max)]);
  const axes = graph.inputsOf([cost.node]);
  for (let split = 0; split < BOX_SPLITS && axes.length; split++) {
    const box = boxes.pop() ?? [];
    const axis = axes.reduce((a, b) => (box[size + b] - box[b] > box[size + a] - box[a] ? b : a));
    const middle = (box[axis] + box[size + axis]) / 2;
    add(box.with(axis, middle));
    add(box.with(size + axis, middle));
  }
  return boxes.peekValue() ?? 0;
}

const compiled = new WeakMap<ConstraintSystem, Cost>();

/** Compiles once for each system. */
export function costOf(system: ConstraintSystem): Cost {
  const cost = compiled.get(system) ?? new Cost(system);
  compiled.set(system, cost);
  return cost;
}
