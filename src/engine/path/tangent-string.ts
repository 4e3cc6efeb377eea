import { grown, type Rows } from '../math/buffers.ts';
import { Pulls } from './pulls.ts';

/** A peg whose normal has less than this left in the tangent spaces cannot be kept to. */
const LEAST_SQUARED_SLOPE = 1e-6;

/** Inverts a positive definite matrix in place, by Gauss and Jordan's elimination. */
function invert(matrix: Float64Array, at: number, size: number): void {
  for (let pivot = 0; pivot < size; pivot++) {
    const own = at + pivot * size;
    const inverse = 1 / matrix[own + pivot];
    matrix[own + pivot] = 1;
    for (let j = 0; j < size; j++) matrix[own + j] *= inverse;
    for (let row = at; row < at + size * size; row += size) {
      if (row === own) continue;
      const factor = matrix[row + pivot];
      matrix[row + pivot] = 0;
      for (let j = 0; j < size; j++) matrix[row + j] -= factor * matrix[own + j];
    }
  }
}

/**
 * One damped Gauss–Newton step for the length of a chain of knots on a manifold. Each inner knot shifts within its
 * tangent space, which makes the system block tridiagonal. A peg demands normal · shift ≥ least at a place on an edge.
 */
export class TangentString {
  /** For each knot, its shift in tangent coordinates, as of the last `settle`. */
  shifts = new Float64Array(0);

  private readonly pulls = new Pulls();
  private bases: Float64Array = new Float64Array(0);
  private count = 0;
  /** For each knot: the inverse of its Schur complement, and that times the block that couples it to the next. */
  private inverses = new Float64Array(0);
  private gains = new Float64Array(0);
  /** Shifts of all knots: those with no pegs, and then those under a unit pull at each peg. */
  private responses = new Float64Array(0);
  private readonly block: Float64Array;
  /** Tangent coordinates at the two knots of an edge. */
  private readonly pair: Float64Array;

  constructor(
    private readonly size: number,
    private readonly dimension: number,
  ) {
    this.block = new Float64Array(dimension * dimension);
    this.pair = new Float64Array(2 * dimension);
  }

  get pegs(): number {
    return this.pulls.forces.length;
  }

  /**
   * Begins anew, with no pegs. `bases` has each knot's orthonormal tangent vectors, or zeros where it must stay.
   * A bend of curvature κ shifts by about κ / `damping`, and no knot by more than `farthest`.
   */
  stretch(knots: Rows, bases: Float64Array, damping: number, farthest: number): void {
    const { size, dimension: k } = this;
    const { count, data } = knots;
    this.bases = bases;
    this.count = count;
    this.pulls.clear();
    this.shifts = grown(this.shifts, count * k);
    this.inverses = grown(this.inverses, count * k * k).fill(0, 0, k * k);
    this.gains = grown(this.gains, count * k * k);
    const free = (this.responses = grown(this.responses, count * k).fill(0, 0, count * k));
    for (let edge = 0; edge + 1 < count; edge++) {
      let square = 0;
      for (let at = edge * size; at < (edge + 1) * size; at++) square += (data[at + size] - data[at]) ** 2;
      const length = Math.sqrt(square);
      for (let j = 0; j < 2 * k; j++) {
        let along = 0;
        for (let i = 0, at = edge * size, vector = (edge * k + j) * size; i < size; i++)
          along += bases[vector + i] * (data[at + size + i] - data[at + i]);
        free[edge * k + j] += (j < k ? along : -along) / length;
      }
      this.eliminate(edge, 1 / length, (damping * length) / 2);
    }
    invert(this.inverses, (count - 1) * k * k, k);
    this.solve(0);
    let most = 0;
    for (let knot = 0; knot < count; knot++) {
      let square = 0;
      for (let j = knot * k; j < (knot + 1) * k; j++) square += free[j] * free[j];
      most = Math.max(most, square);
    }
    const share = Math.min(1, farthest / Math.sqrt(most));
    for (let j = 0; j < count * k; j++) free[j] *= share;
  }

  /** Gives false, and adds nothing, if the knots cannot move along the normal. */
  addPeg(edge: number, share: number, normal: Float64Array, least: number): boolean {
    const { size, dimension: k, bases, pair, pegs } = this;
    const width = this.count * k;
    let square = 0;
    for (let j = 0; j < 2 * k; j++) {
      let slope = 0;
      for (let i = 0, vector = (edge * k + j) * size; i < size; i++) slope += bases[vector + i] * normal[i];
      pair[j] = slope * (j < k ? 1 - share : share);
      square += pair[j] * pair[j];
    }
    if (!(square > LEAST_SQUARED_SLOPE)) return false;
    const own = (pegs + 1) * width;
    const responses = (this.responses = grown(this.responses, own + width).fill(0, own, own + width));
    for (let j = 0; j < 2 * k; j++) responses[own + edge * k + j] = pair[j];
    this.solve(own);
    const lifts: number[] = [];
    for (let at = edge * k; at < own + width; at += width) {
      let lift = 0;
      for (let j = 0; j < 2 * k; j++) lift += pair[j] * responses[at + j];
      if (at < width) least -= lift;
      else lifts.push(lift);
    }
    this.pulls.add(least, lifts);
    return true;
  }

  settle(clearance: number): void {
    const { shifts, responses, pulls } = this;
    const width = this.count * this.dimension;
    pulls.settle(clearance);
    for (let j = 0; j < width; j++) shifts[j] = responses[j];
    for (let peg = 0; peg < this.pegs; peg++) {
      const force = pulls.forces[peg];
      if (force > 0)
        for (let j = 0, at = (peg + 1) * width; j < width; j++) shifts[j] += force * responses[at + j];
    }
  }

  /** Adds a share of a knot's shift, in the ambient space, to a point. */
  addShift(knot: number, share: number, point: Float64Array): void {
    const { size, dimension: k, bases, shifts } = this;
    for (let j = knot * k; j < (knot + 1) * k; j++) {
      const along = share * shifts[j];
      for (let i = 0; i < size; i++) point[i] += along * bases[j * size + i];
    }
  }

  /** One step of the block Thomas algorithm: adds an edge, finishes its first knot, and begins its second. */
  private eliminate(edge: number, stiffness: number, drag: number): void {
    const { size, dimension: k, bases, block, inverses, gains } = this;
    const here = edge * k * k;
    const next = here + k * k;
    for (let j = 0; j < k; j++) inverses[here + j * (k + 1)] += stiffness + drag;
    invert(inverses, here, k);
    for (let row = 0; row < k; row++) {
      for (let column = 0; column < k; column++) {
        let cosine = 0;
        for (let i = 0, a = (edge * k + row) * size, b = ((edge + 1) * k + column) * size; i < size; i++)
          cosine += bases[a + i] * bases[b + i];
        block[row * k + column] = -stiffness * cosine;
      }
    }
    for (let row = 0; row < k; row++) {
      for (let column = 0; column < k; column++) {
        let gain = 0;
        for (let j = 0; j < k; j++) gain += inverses[here + row * k + j] * block[j * k + column];
        gains[here + row * k + column] = gain;
      }
    }
    for (let row = 0; row < k; row++) {
      for (let column = 0; column < k; column++) {
        let entry = row === column ? stiffness + drag : 0;
        for (let j = 0; j < k; j++) entry -= block[j * k + row] * gains[here + j * k + column];
        inverses[next + row * k + column] = entry;
      }
    }
  }

  /** Turns the forces that stand in `responses` from an index on into the shifts that they cause. */
  private solve(first: number): void {
    const { dimension: k, count, inverses, gains, responses, block } = this;
    for (let knot = 0; knot + 1 < count; knot++) {
      const at = first + knot * k;
      for (let row = 0; row < k; row++) {
        const force = responses[at + row];
        if (force === 0) continue;
        for (let j = 0, gain = (knot * k + row) * k; j < k; j++)
          responses[at + k + j] -= gains[gain + j] * force;
      }
    }
    for (let knot = count - 1; knot >= 0; knot--) {
      const at = first + knot * k;
      for (let row = 0; row < k; row++) {
        const entry = (knot * k + row) * k;
        let shift = 0;
        for (let j = 0; j < k; j++) shift += inverses[entry + j] * responses[at + j];
        if (knot + 1 < count) for (let j = 0; j < k; j++) shift -= gains[entry + j] * responses[at + k + j];
        block[row] = shift;
      }
      for (let row = 0; row < k; row++) responses[at + row] = block[row];
    }
  }
}
