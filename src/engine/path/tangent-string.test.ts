import { Matrix, QrDecomposition, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Rows } from '../math/buffers.ts';
import { Random } from '../math/random.ts';
import { TangentString } from './tangent-string.ts';

const [SIZE, DIMENSION, COUNT, DAMPING] = [5, 3, 7, 0.4];
const random = new Random(3);
const gaussian = (rows, columns) =>
  new Matrix(Array.from({ length: rows }, () => Array.from({ length: columns }, () => random.normal())));

const points = gaussian(COUNT, SIZE);
const tangents = Array.from({ length: COUNT }, (_, knot) =>
  knot % (COUNT - 1)
    ? new QrDecomposition(gaussian(SIZE, DIMENSION)).orthogonalMatrix
    : Matrix.zeros(SIZE, DIMENSION),
);

/** Takes all tangent coordinates to the ambient shift of one knot. */
const shiftOf = (knot) =>
  Matrix.zeros(SIZE, COUNT * DIMENSION).setSubMatrix(tangents[knot], 0, knot * DIMENSION);

/** The energy is Σ |edge|² / length, plus the damping times each shift's square and its share of the length. */
function denseSystem() {
  const hessian = Matrix.zeros(COUNT * DIMENSION, COUNT * DIMENSION);
  const force = Matrix.zeros(COUNT * DIMENSION, 1);
  for (let edge = 0; edge + 1 < COUNT; edge++) {
    const chord = points
      .getRowVector(edge + 1)
      .sub(points.getRowVector(edge))
      .transpose();
    const length = chord.norm();
    const change = shiftOf(edge + 1).sub(shiftOf(edge));
    hessian.add(change.transpose().mmul(change).div(length));
    force.sub(change.transpose().mmul(chord).div(length));
    for (let i = edge * DIMENSION; i < (edge + 2) * DIMENSION; i++)
      hessian.set(i, i, hessian.get(i, i) + (DAMPING * length) / 2);
  }
  return { hessian, force };
}

function stretched(farthest = Infinity) {
  const string = new TangentString(SIZE, DIMENSION);
  const bases = Float64Array.from(tangents.flatMap((tangent) => tangent.transpose().to1DArray()));
  string.stretch(Rows.of(Float64Array.from(points.to1DArray()), SIZE), bases, DAMPING, farthest);
  return string;
}

function settled(string) {
  string.settle(1e-12);
  return Matrix.columnVector(string.shifts.subarray(0, COUNT * DIMENSION));
}

describe('a string in tangent spaces', () => {
  const { hessian, force } = denseSystem();
  const free = solve(hessian, force);

  it('takes the step that a dense solver finds', () => {
    expect(free.norm()).toBeGreaterThan(0.5);
    expect(settled(stretched()).sub(free).norm()).toBeLessThan(1e-10);
  });

  it('shrinks the step until no knot moves too far', () => {
    const shifts = settled(stretched(0.1));
    expect(Math.max(...tangents.map((_, knot) => shiftOf(knot).mmul(shifts).norm()))).toBeCloseTo(0.1, 10);
  });

  it('rests on a peg that is in its way, and ignores one that is not', () => {
    const normal = gaussian(SIZE, 1);
    normal.div(normal.norm());
    const row = normal.transpose().mmul(shiftOf(2).mul(0.7).add(shiftOf(3).mul(0.3)));
    const height = row.mmul(free).get(0, 0);
    const withPeg = (least) => {
      const string = stretched();
      expect(string.addPeg(2, 0.3, Float64Array.from(normal.to1DArray()), least)).toBe(true);
      return settled(string);
    };
    const response = solve(hessian, row.transpose());
    const held = response.div(row.mmul(response).get(0, 0)).add(free);
    expect(
      withPeg(height + 1)
        .sub(held)
        .norm(),
    ).toBeLessThan(1e-10);
    expect(
      withPeg(height - 1)
        .sub(free)
        .norm(),
    ).toBeLessThan(1e-10);
  });

  it('refuses a peg at an end, which cannot move', () => {
    expect(stretched().addPeg(0, 0, Float64Array.of(1, 0, 0, 0, 0), 1)).toBe(false);
  });
});
