import { Matrix, pseudoInverse } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { sketch } from '../../testing/equations.ts';
import { loadGallery } from '../../testing/gallery.ts';
import { Random } from '../math/random.ts';
import { Walker } from './walker.ts';

const sphere = { constraints: ['x^2 + y^2 + z^2 = 1'], start: [0, 0, -1], goal: [0, 0, 1] };

function finiteDifferenceJacobian({ system: { graph, equations } }, point) {
  const at = (i, h) =>
    graph.evaluate(
      equations.map(({ node }) => node),
      point.with(i, point[i] + h),
    );
  return new Matrix(
    [...point].map((_, i) =>
      Matrix.rowVector(at(i, 1e-6))
        .sub([at(i, -1e-6)])
        .div(2e-6)
        .to1DArray(),
    ),
  ).transpose();
}

describe.each(['torus-passage', 'arm-3d', 'mesh-150', 'cyclooctane'])('on %s', (id) => {
  const problem = loadGallery(id);
  const { manifold, start, dimension } = problem;
  const jacobian = finiteDifferenceJacobian(problem, start);

  it('the sparse solver gives the tangent part that a dense pseudo-inverse gives', () => {
    const random = new Random(1);
    const vector = start.map(() => random.normal());
    const column = Matrix.columnVector([...vector]);
    const expected = Matrix.sub(column, pseudoInverse(jacobian, 1e-9).mmul(jacobian.mmul(column)));
    manifold.toTangent(start, vector);
    expect(expected.sub(Matrix.columnVector([...vector])).norm()).toBeLessThan(1e-5);
  });

  it('a tangent basis is orthonormal and in the null space of the Jacobian', () => {
    const values = new Float64Array(dimension * start.length);
    expect(manifold.tangentBasis(start, values)).toBe(true);
    const basis = Matrix.from1DArray(dimension, start.length, [...values]);
    expect(basis.mmul(basis.transpose()).sub(Matrix.eye(dimension)).norm()).toBeLessThan(1e-9);
    expect(jacobian.mmul(basis.transpose()).norm() / jacobian.norm()).toBeLessThan(1e-6);
  });
});

describe('projection onto a sphere', () => {
  it('is radial by the shortest way, and vertical along the chart at a pole', () => {
    const { manifold, start } = sketch(sphere);
    const point = Float64Array.of(0.6, 0, 1.2);
    expect(manifold.project(point)).toBe(true);
    expect(point[0]).toBeCloseTo(1 / Math.sqrt(5), 5);

    const walker = new Walker(manifold);
    walker.standAt(start);
    walker.useChart(start, 0);
    expect(walker.proposeAlongChart(Float64Array.of(0.6, 0, -1))).toBe(true);
    [0.6, 0, -0.8].forEach((value, i) => expect(walker.proposal[i]).toBeCloseTo(value, 5));
  });
});

describe('the dimension', () => {
  it.each([
    [3, []],
    [3, ['sin(x)^2 + cos(x)^2 = 1']],
    [2, ['z^3 = 0']],
    [2, ['x^2 + y^2 = z^2']],
    [1, ['x^2 + y^2 = 0']],
    [1, ['y = x^2', 'z = x*y', 'x*z = y^2']],
    [0, ['x', 'y', 'z', 'x + y + z']],
  ])('is %i for %j, even from a singular start', (dimension, constraints) => {
    expect(sketch({ constraints, start: [0, 0, 0], goal: [0, 0, 0] }).dimension).toBe(dimension);
  });

  it('does not exist where a gradient vanishes everywhere, and the message offers a cure', () => {
    const load = () => sketch({ constraints: ['x^2 - 2*x*y + y^2'], start: [1, 1], goal: [0, 0] });
    expect(load).toThrow(
      /constraints\[0\].*gradient of constraint "x\^2 - 2\*x\*y \+ y\^2" vanishes.*Write it without/,
    );
  });
});

describe('an end', () => {
  it('is snapped from nearby, and the move is reported', () => {
    const problem = sketch({ ...sphere, start: [0.577, 0.577, 0.577] });
    for (const value of problem.start) expect(value).toBeCloseTo(1 / Math.sqrt(3), 9);
    expect(problem.notes).toEqual(['The start was moved by 0.000607 onto the manifold.']);
    expect(sketch(sphere).notes).toEqual([]);
  });

  it('stays inside its bounds when it is snapped', () => {
    const { start } = sketch({
      bound: 0.8,
      constraints: ['x^2 + y^2 = 1'],
      start: [0.8, 0.59],
      goal: [0.6, 0.8],
    });
    expect(start[0]).toBeLessThanOrEqual(0.8);
    expect(Math.hypot(...start)).toBeCloseTo(1, 6);
  });

  it.each([
    [{ start: [0, 0, 1.9] }, /start is 0.9 away from the manifold/],
    [{ goal: [0, 0, 4] }, /goal is out of bounds: z = 4/],
    [{ obstacles: ['z > 0.7'] }, /goal is inside obstacle "z > 0.7"/],
    [{ constraints: ['x = sqrt(z) - 1'] }, /start is at a point where .* is undefined/],
    [{ constraints: ['z = -1', 'z = -1.01'] }, /disagree.* missed by 0.005 at the start.*"tolerance"/],
    [{ constraints: ['z = -1', 'z = -1.5'] }, /start does not satisfy/],
  ])('is refused given %j', (change, message) => {
    expect(() => sketch({ ...sphere, ...change })).toThrow(message);
  });
});

describe('the step', () => {
  it.each([
    [1, 0.05],
    [1000, 50],
    [0.001, 0.00005],
  ])('for a sphere of radius %f is %f', (radius, delta) => {
    const fields = {
      bound: 2 * radius,
      constraints: [`hypot(x, y) = ${radius}`],
      start: [radius, 0],
      goal: [0, radius],
    };
    expect(sketch({ ...fields, delta: null }).delta).toBe(delta);
  });

  it('is refused where no path could be that fine', () => {
    expect(() => sketch({ ...sphere, delta: 1e-9 })).toThrow(/planner.delta.*too small/);
  });
});
