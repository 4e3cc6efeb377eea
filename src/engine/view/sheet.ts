import { compileFunction, type CompiledFunction } from '../formula/compile.ts';
import { gradient } from '../formula/derivative.ts';
import type { Graph, NodeId } from '../formula/graph.ts';
import { addScaled, dot, normalise, orthonormalise } from '../math/arrays.ts';

const NEWTON_STEPS = 24;
const RANK_TOLERANCE = 1e-6;

/**
 * A small set of equations as the mesher sees it: densely, from any seed, and with whatever rank they have
 * there. The planners' manifold is tied to a whole problem, while this may be a part of one.
 */
export class Sheet {
  readonly size: number;
  private readonly compiled: CompiledFunction;
  private readonly rows: number[][];
  private readonly residuals: number[];
  private readonly axes: number[][];

  constructor(graph: Graph, size: number, equations: readonly NodeId[]) {
    const outputs = equations.flatMap((equation) => {
      const row = new Array<NodeId>(size).fill(graph.zero);
      const { inputs, entries } = gradient(graph, equation);
      inputs.forEach((input, i) => (row[input] = entries[i]));
      return [...row, equation];
    });
    const zeros = (length: number): number[] => Array.from({ length }, () => 0);
    this.size = size;
    this.compiled = compileFunction(graph, size, outputs);
    this.rows = equations.map(() => zeros(size));
    this.residuals = zeros(equations.length);
    this.axes = zeros(size).map(() => zeros(size));
  }

  dimensionAt(point: readonly number[]): number {
    return this.size - Math.max(0, this.linearise(point, this.rows.length));
  }

  /** Newton's method in place, until a step is shorter than `tolerance`. */
  project(point: number[], dimension: number, tolerance: number): boolean {
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const rank = this.linearise(point, this.size - dimension);
      if (rank < 0) return false;
      let squared = 0;
      for (let i = 0; i < rank; i++) {
        addScaled(point, -this.residuals[i], this.rows[i]);
        squared += this.residuals[i] ** 2;
      }
      if (squared <= tolerance ** 2) return rank === this.size - dimension;
    }
    return false;
  }

  /** Whether the manifold goes on from a point of it, as it does not from the lines that stick out of a Roman surface. */
  goesOnFrom(point: readonly number[], dimension: number, step: number): boolean {
    const here = [...point];
    if (!this.project(here, dimension, step / 100)) return false;
    return this.tangents(dimension).every((tangent) => {
      const next = here.map((value, i) => value + step * tangent[i]);
      const lands = this.project(next, dimension, step / 100);
      return lands && dot(next, tangent) - dot(here, tangent) > step / 2;
    });
  }

  /** An orthonormal basis of the tangent space where `project` last succeeded. */
  tangents(dimension: number): number[][] {
    const { axes, rows, size } = this;
    axes.forEach((axis, i) => {
      axis.fill(0)[i] = 1;
      for (let row = 0; row < size - dimension; row++) addScaled(axis, -dot(axis, rows[row]), rows[row]);
    });
    orthonormalise(axes, dimension, 0);
    return axes.slice(0, dimension).map((axis) => axis.slice());
  }

  /** Leaves orthonormal normals in `rows` and the distance along each in `residuals`. Gives −1 where undefined. */
  private linearise(point: readonly number[], rank: number): number {
    const { compiled, rows, residuals, size } = this;
    for (let i = 0; i < size; i++) compiled.input[i] = point[i];
    compiled.run();
    for (let row = 0, at = 0; row < rows.length; row++) {
      for (let i = 0; i < size; i++) rows[row][i] = compiled.output[at++];
      const slope = normalise(rows[row]);
      residuals[row] = compiled.output[at++] / (slope || 1);
      if (!Number.isFinite(slope + residuals[row])) return -1;
    }
    return orthonormalise(rows, Math.min(rank, rows.length), RANK_TOLERANCE, residuals);
  }
}
