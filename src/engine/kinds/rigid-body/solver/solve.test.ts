import fc from 'fast-check';
import { Matrix, SingularValueDecomposition, solve as solveLinear } from 'ml-matrix';
import { Quaternion, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { Random } from '../../../math/random.ts';
import { Submanifold } from '../submanifold.ts';
import { violation } from './constraint.ts';
import { findConflict, solve } from './solve.ts';

// The oracle below shares no code with the solver: it uses three.js for geometry and ml-matrix for algebra.
/** `SOLVER_RUNS=20` tries twenty times as many sets. */
const RUNS = Number(process.env.SOLVER_RUNS ?? 1);
const SPACE = { bounds: { low: [-9, -9, -9], high: [9, 9, 9] }, ball: { centre: [0, 0, 0], radius: 1 } };
const [X, Y, Z, O] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0, 0, 0],
];
const v = (array) => new Vector3().fromArray(array);
const turnOf = (state) => new Quaternion().fromArray(state, 3);
const point = (at) => ({ type: 'point', point: at, axis: Z });
const line = (at, axis) => ({ type: 'line', point: at, axis: v(axis).normalize().toArray() });
const plane = (at, axis) => ({ ...line(at, axis), type: 'plane' });
const distance = (body, world, value = 0) => ({ measure: 'distance', body, world, value });
const angle = (body, world, value = 0) => ({ measure: 'angle', body, world, value });
const submanifolds = ({ branches = [] }) => branches.map((branch) => new Submanifold(branch, SPACE));

/** The two elements in the world, the one that distances are measured from first. */
function placed({ body, world }, state) {
  const turn = turnOf(state);
  const moved = {
    ...body,
    at: v(body.point).applyQuaternion(turn).add(v(state)),
    to: v(body.axis).applyQuaternion(turn),
  };
  const still = { ...world, at: v(world.point), to: v(world.axis) };
  const order = ['point', 'line', 'plane'];
  return order.indexOf(body.type) > order.indexOf(world.type) ? [moved, still] : [still, moved];
}

function offsetOf(from, to) {
  const offset = to.at.clone().sub(from.at);
  return from.type === 'line' ? offset.cross(from.to) : offset;
}

/** Smooth equations, with a vector wherever a distance or angle is zero. */
function residuals(constraints, state) {
  return constraints.flatMap((constraint) => {
    const [from, to] = placed(constraint, state);
    const { measure, value } = constraint;
    const rows = [];
    if (to.type !== 'point') {
      const given = measure === 'angle' ? value : 0;
      const cosine = from.type === to.type ? Math.cos(given) : Math.sin(given);
      if (Math.abs(cosine) < 1 - 1e-12) rows.push(from.to.dot(to.to) - cosine);
      else rows.push(...from.to.clone().addScaledVector(to.to, -cosine));
    }
    if (measure === 'angle') return rows;
    const offset = offsetOf(from, to);
    if (from.type === 'plane') return [...rows, offset.dot(from.to) - value];
    return value < 1e-9 ? [...rows, ...offset] : [...rows, offset.length() - value];
  });
}

function nudged(state, twist) {
  const turn = new Quaternion(twist[3] / 2, twist[4] / 2, twist[5] / 2, 1)
    .normalize()
    .multiply(turnOf(state));
  return Float64Array.of(...v(state).add(v(twist)), ...turn.toArray());
}

function differences(count, valuesAt) {
  const columns = Array.from({ length: count }, (_, i) => {
    const [ahead, behind] = [1e-5, -1e-5].map((h) =>
      valuesAt(Array.from({ length: count }, (_, j) => h * +(i === j))),
    );
    return ahead.map((value, row) => (value - behind[row]) / 2e-5);
  });
  return new Matrix(columns).transpose();
}

const jacobian = (constraints, state) =>
  differences(6, (twist) => residuals(constraints, nudged(state, twist)));
const rankOf = (matrix) =>
  new SingularValueDecomposition(matrix, { autoTranspose: true }).diagonal.filter((value) => value > 1e-7)
    .length;

/** A pose that meets the constraints, by damped Newton steps, or null. */
function findNumerically(constraints, state) {
  for (let i = 0; i < 80; i++) {
    const errors = residuals(constraints, state);
    const size = Math.hypot(...errors);
    // Where loci touch, the residual is a high power of the distance, so it must all but vanish.
    if (size < 1e-13) return Math.max(...state.map(Math.abs)) < 9 ? state : null;
    const J = jacobian(constraints, state);
    const normal = J.transpose()
      .mmul(J)
      .add(Matrix.eye(6).mul(0.1 * size * size + 1e-13));
    state = nudged(
      state,
      solveLinear(normal, J.transpose().mmul(Matrix.columnVector(errors)))
        .mul(-1)
        .to1DArray(),
    );
  }
  return null;
}

function randomState(random) {
  const turn = new Quaternion(random.normal(), random.normal(), random.normal(), random.normal()).normalize();
  return Float64Array.of(random.normal(), random.normal(), random.normal(), ...turn.toArray());
}

/**
 * Constraints that a random pose meets. Points and directions come from small pools, so that constraints share
 * them. On a lattice they are also parallel, coaxial, tangent and redundant far more often than by chance.
 */
function constraintsAround(state, random, count, onLattice) {
  const pick = (list) => list[random.below(list.length)];
  const skew = turnOf(randomState(random));
  const draw = () =>
    onLattice ? v(O.map(() => random.below(3) - 1)).applyQuaternion(skew) : v(O.map(() => random.normal()));
  const points = Array.from({ length: 2 + random.below(4) }, draw);
  const axes = Array.from({ length: 1 + random.below(4) }, draw).map((a) =>
    a.length() ? a.normalize() : v(Z).applyQuaternion(skew),
  );
  const element = (type) => ({ type, point: pick(points).toArray(), axis: pick(axes).toArray() });
  const back = turnOf(state).invert();
  return Array.from({ length: count }, () => {
    const [own, world] = [0, 1].map(() => element(pick(['point', 'point', 'line', 'plane'])));
    const directed = own.type !== 'point' && world.type !== 'point';
    const measure = directed && random.below(2) ? 'angle' : 'distance';
    let axis = v(own.axis);
    if (directed && measure === 'distance') {
      if (own.type === world.type) axis = v(world.axis);
      else if (axis.cross(v(world.axis)).length() < 1e-6) axis = v([0.3, 0.5, 0.8]).cross(v(world.axis));
    }
    const body = {
      type: own.type,
      point: v(own.point).sub(v(state)).applyQuaternion(back).toArray(),
      axis: axis.normalize().applyQuaternion(back).toArray(),
    };
    const [from, to] = placed({ body, world }, state);
    const between = Math.atan2(from.to.clone().cross(to.to).length(), from.to.dot(to.to));
    if (measure === 'angle')
      return angle(body, world, own.type === world.type ? between : Math.PI / 2 - between);
    return distance(
      body,
      world,
      from.type === 'plane' ? offsetOf(from, to).dot(from.to) : offsetOf(from, to).length(),
    );
  });
}

const parametersIn = ({ ranges }, random) =>
  ranges.map(([low, high]) => low + (high - low) * random.between(0.05, 0.95));
const nearest = (branches, state) => Math.min(...branches.map((branch) => branch.locate(state)));

/** Every T(z) meets every constraint, lies on no other branch, and moves in as many ways as it has parameters. */
function expectSound(constraints, branches, random) {
  for (const branch of branches.filter(({ translation }) => translation.inBounds)) {
    const z = parametersIn(branch, random);
    const state = branch.stateFor(z);
    expect(Math.hypot(...residuals(constraints, state))).toBeLessThan(1e-6);
    expect(Math.max(...constraints.map((constraint) => violation(constraint, state, 1)))).toBeLessThan(1e-6);
    expect(branches.filter((other) => other.locate(state) < 1e-7)).toEqual([branch]);
    if (!z.length) continue;
    const motions = differences(z.length, (dz) => [...branch.stateFor(z.map((value, i) => value + dz[i]))]);
    expect(rankOf(motions)).toBe(branch.dimension);
  }
}

function forRandomSets(numRuns, onLattice, check) {
  let solved = 0;
  const property = fc.property(fc.noBias(fc.integer()), fc.integer({ min: 1, max: 7 }), (seed, count) => {
    const random = new Random(seed);
    const state = randomState(random);
    const constraints = constraintsAround(state, random, count, onLattice);
    if (check(constraints, state, random) !== 'unsupported') solved++;
  });
  fc.assert(property, { seed: 8, numRuns: numRuns * RUNS, endOnFailure: true });
  expect(solved / (numRuns * RUNS)).toBeGreaterThan(0.6);
}

describe('constraints built around a random pose', () => {
  it.each([false, true])('have sound branches, one of which holds the pose (lattice: %s)', (onLattice) => {
    let touching = 0;
    forRandomSets(800, onLattice, (constraints, state, random) => {
      const solution = solve(constraints, 1);
      if (solution.status === 'unsupported') return solution.status;
      const branches = submanifolds(solution);
      expectSound(constraints, branches, random);
      expect(nearest(branches, state)).toBeLessThan(1e-5);
      const holder = branches.find((branch) => branch.locate(state) < 1e-5);
      expect(holder.translation.inBounds).toBe(true);
      // Where loci touch, the Jacobian loses rank although no freedom is gained: no other pose is near.
      const nullity = 6 - rankOf(jacobian(constraints, state));
      if (holder.dimension !== nullity) {
        expect(holder.dimension).toBeLessThan(nullity);
        const found = findNumerically(
          constraints,
          nudged(
            state,
            [...O, ...O].map(() => 0.1 * random.normal()),
          ),
        );
        if (found) expect(nearest(branches, found)).toBeLessThan(0.005);
        touching++;
      }
      return solution.status;
    });
    expect(touching / (800 * RUNS)).toBeLessThan(onLattice ? 0.08 : 0.002);
  });

  it.each([false, true])(
    'miss no pose that Newton’s method finds, even when mixed (lattice: %s)',
    (onLattice) => {
      let compared = 0;
      forRandomSets(100, onLattice, (constraints, _, random) => {
        if (random.below(2))
          constraints.push({ ...constraints[0], world: { ...constraints[0].world, point: X } });
        const solution = solve(constraints, 1);
        if (solution.status === 'unsupported') return solution.status;
        const branches = submanifolds(solution);
        expectSound(constraints, branches, random);
        for (const found of [0, 1].map(() => findNumerically(constraints, randomState(random)))) {
          if (!found) continue;
          expect(nearest(branches, found)).toBeLessThan(0.005);
          compared++;
        }
        return solution.status;
      });
      expect(compared).toBeGreaterThan(60 * RUNS);
    },
  );
});

describe('known arrangements', () => {
  const P = point(O);
  const upright = angle(line(O, Z), line(O, Z));
  const sphere = (centre, radius) => distance(P, point(centre), radius);
  const tube = (centre, axis, radius) => distance(P, line(centre, axis), radius);
  const on = (world) => distance(P, world);

  it.each([
    ['nothing', [], ['free free 6']],
    ['a pivot on the tool’s axis', [distance(line(O, Z), point(X))], ['line free 4']],
    ['a plane on a plane', [distance(plane(X, Z), plane(Y, Z))], ['plane parallel 3']],
    ['a line in a plane', [distance(line(O, X), plane(O, Z))], ['plane angle 4']],
    ['a world line in a plane of the body', [distance(plane(O, Z), line(O, X))], ['plane angle 4']],
    ['a hinge', [distance(line(O, Z), line(O, Z)), distance(plane(X, Z), plane(Y, Z))], ['point parallel 1']],
    ['a hinge from two points', [on(point(O)), distance(point(X), point(Y))], ['point parallel 1']],
    ['two crossing spheres', [sphere(O, 1), sphere(X, 1)], ['circle free 4']],
    ['two tangent spheres', [sphere(O, 0.25), sphere(X, 0.75)], ['point free 3']],
    ['a sphere tangent inside another', [sphere(O, 2), sphere(X, 1)], ['point free 3']],
    ['three spheres', [sphere(O, 1), sphere(X, 1), sphere(Y, 1)], ['point free 3', 'point free 3']],
    [
      'a slanted cut of a cylinder',
      [tube(O, Z, 1), on(plane(O, [1, 0, 1])), upright],
      ['ellipse parallel 2'],
    ],
    ['a lengthwise cut of a cylinder', [tube(O, Z, 2), on(plane(X, X))], ['line free 4', 'line free 4']],
    ['a plane tangent to a cylinder', [tube(O, Z, 1), on(plane(X, X))], ['line free 4']],
    ['one cylinder twice', [tube(O, Z, 1), tube(Z, [0, 0, -1], 1)], ['cylinder free 5']],
    ['a sphere on a cylinder’s axis', [tube(O, Z, 1), sphere(Z, 2)], ['circle free 4', 'circle free 4']],
    ['a sphere that fills a cylinder', [tube(O, Z, 1), sphere(Z, 1)], ['circle free 4']],
    ['crossed cylinders that touch', [tube(O, Z, 0.5), tube(X, Y, 0.5)], ['point free 3']],
    [
      'an ellipse through a sphere',
      [tube(O, Z, 1), sphere([0.01, 0, 0], 1.2), on(plane(O, [1, 0, 1]))],
      Array(4).fill('point free 3'),
    ],
    [
      'two points of the body on a sphere',
      [sphere(O, 1), distance(point(X), point(O), 1)],
      ['circle free 4'],
    ],
    [
      'a rod between parallel rails',
      [on(line(O, Z)), distance(point([2, 0, 0]), line(X, Z))],
      ['line parallel 2', 'line parallel 2'],
    ],
    [
      'a parallelism and an angle',
      [upright, angle(line(O, X), line(O, X), 1)],
      ['free fixed 3', 'free fixed 3'],
    ],
    [
      'two cones that touch',
      [angle(line(O, Z), line(O, X), 0.5), angle(line(O, Z), line(O, Y), Math.PI / 2 - 0.5)],
      ['free parallel 4'],
    ],
    ['opposite directions', [angle(line(O, Z), line(O, Z), Math.PI)], ['free parallel 4']],
    [
      'three, two and one points on three planes',
      [
        ...[O, X, Y].map((at) => distance(point(at), plane(O, Z))),
        ...[O, X].map((at) => distance(point(at), plane(O, Y))),
        distance(point(Y), plane(O, X)),
      ],
      Array(4).fill('point fixed 0'),
    ],
  ])('solves %s, in either order', (_, constraints, expected) => {
    for (const ordered of [constraints, constraints.toReversed()]) {
      const branches = submanifolds(solve(ordered, 1));
      expect(branches.map((b) => `${b.translation.type} ${b.rotation.type} ${b.dimension}`)).toEqual(
        expected,
      );
      expectSound(constraints, branches, new Random(1));
    }
  });

  it.each([
    ['parallel planes', [upright, on(plane(O, Z)), sphere(O, 5), on(plane(Z, Z))], [1, 3]],
    ['coaxial cylinders', [tube(O, Z, 1), tube(Z, Z, 2), upright], [0, 1]],
    ['a rod that is too short', [on(point(O)), upright, distance(point(X), point([2, 0, 0]))], [0, 2]],
    ['axes at the wrong angle', [upright, on(point(O)), angle(line(O, X), line(O, [1, 0, 1]))], [0, 2]],
    [
      'three spheres that meet only in pairs',
      [sphere(O, 0.7), sphere(X, 0.7), sphere([0.5, 1.2, 0], 0.7)],
      [0, 1, 2],
    ],
  ])('names the constraints at fault for %s', (_, constraints, conflict) => {
    expect(solve(constraints, 1).status).toBe('incompatible');
    expect(findConflict(constraints, 1)).toEqual(conflict);
  });

  it.each([
    ['crossing cylinders', [tube(O, Z, 1), tube(O, X, 2)], /degree four/],
    ['a ladder', [on(plane(O, Z)), distance(point(X), plane(O, X))], /as the body turns/],
    [
      'two unrelated angles',
      [angle(line(O, X), line(O, X), 1), angle(line(O, Y), line(O, Y), 1)],
      /share no direction/,
    ],
  ])('says why it cannot solve %s', (_, constraints, reason) => {
    expect(solve(constraints, 1)).toEqual({ status: 'unsupported', reason: expect.stringMatching(reason) });
  });

  it.each([1e-4, 1e4])('tells touching from crossing and missing at the scale %f', (size) => {
    const types = (radius) =>
      solve([sphere(O, 0.3 * size), sphere([size, 0, 0], radius * size)], size).branches?.map(
        ({ placement }) => placement.locus.type,
      );
    expect([0.69999, 0.7, 0.70001].map(types)).toEqual([undefined, ['point'], ['circle']]);
  });
});
