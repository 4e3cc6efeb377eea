import { Quaternion, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { loadRigid, originOn, UNTURNED, UPRIGHT } from '../../../../testing/rigid.ts';
import { randomTriple } from '../../../../testing/solids.ts';
import { Random } from '../../../math/random.ts';
import { Run } from '../../../run/run.ts';
import { FREEDOMS, Residuals } from './residuals.ts';

const [X, Y, Z] = [0, 1, 2].map((axis) => [0, 0, 0].with(axis, 1));
const on = (body, world, value = 0) => ({ type: 'distance', body, world, value });
const at = (row, point) =>
  new Vector3(...point).applyQuaternion(new Quaternion(...row.slice(3))).add(new Vector3(...row));
const from = (row, point, anchor) => at(row, point).distanceTo(new Vector3(...anchor));

function pathOf(problem, settings = { density: 5 }) {
  const run = new Run(problem, { seed: 1, timeLimit: 60, settings });
  run.advance();
  expect(run.result().status).toBe('solved');
  return run.result().path!;
}

it('has the Jacobian that finite differences give, for every pair of elements', () => {
  const random = new Random(1);
  const element = (type) => ({
    type,
    point: randomTriple(random, -1),
    axis: new Vector3(...randomTriple(random, -1)).normalize().toArray(),
  });
  const types = ['point', 'line', 'plane'];
  const constraints = types.flatMap((a) =>
    types.flatMap((b) =>
      ['distance', 'angle'].flatMap((measure) =>
        [0, 0.7].map((value) => ({ measure, value, body: element(a), world: element(b) })),
      ),
    ),
  );
  const residuals = new Residuals(constraints, 0.8, 1e-6);
  const turn = new Quaternion(0.1, -0.5, 0.3, 0.7).normalize();
  const valuesAt = (freedom, h) => {
    const axis = new Vector3(...[X, Y, Z][freedom % 3]);
    const moved = new Vector3(0.3, 0.2, -0.6).addScaledVector(axis, freedom < 3 ? h : 0);
    const turned = new Quaternion().setFromAxisAngle(axis, freedom < 3 ? 0 : h).multiply(turn);
    residuals.evaluate(Float64Array.of(...moved, ...turned));
    return residuals.values.slice();
  };
  for (let freedom = 0; freedom < FREEDOMS; freedom++) {
    const [after, before] = [1e-6, -1e-6, 0].map((h) => valuesAt(freedom, h));
    after.forEach((value, row) => {
      expect(residuals.jacobian[FREEDOMS * row + freedom]).toBeCloseTo((value - before[row]) / 2e-6, 6);
    });
  }
});

const PIVOT = on({ direction: Z }, [0, 0, 2]);
const tipAt = (x, y) => ({
  xyz: [x, y, 0],
  quaternion: [...new Quaternion().setFromUnitVectors(new Vector3(...Z), new Vector3(-x, -y, 2).normalize())],
});
const missesPivot = (row) =>
  at(row, Z)
    .sub(at(row, [0, 0, 0]))
    .cross(new Vector3(0, 0, 2).sub(at(row, [0, 0, 0])))
    .length();

describe('a set without a closed form', () => {
  it.each([
    {
      name: 'a ladder',
      freedom: 4,
      constraints: [originOn({ normal: Z }), on(X, { point: X, normal: X })],
      start: [0, -1, 0],
      goal: { xyz: [0.4, 1, 0], rpy: [0, -Math.acos(0.6), 0] },
      obstacles: [{ type: 'sphere', radius: 0.2, xyz: [0.2, 0, 0] }],
      errors: (row) => [row[2], at(row, X).x - 1],
    },
    {
      name: 'a trammel',
      freedom: 2,
      constraints: [originOn({ direction: X }), on(X, { direction: Y })],
      start: [-1, 0, 0],
      goal: { xyz: [1, 0, 0], rpy: [0, 0, Math.PI] },
      errors: (row) => [row[1], row[2], at(row, X).x, at(row, X).z],
    },
    {
      name: 'a bar on two ropes',
      freedom: 4,
      constraints: [on([0, 0, 0], [0, 0, 1], 1), on(X, [1, 0, 1], 1)],
      start: [0, 0.8, 0.4],
      goal: [0, -0.8, 0.4],
      obstacles: [{ type: 'sphere', radius: 0.2 }],
      errors: (row) => [from(row, [0, 0, 0], [0, 0, 1]) - 1, from(row, X, [1, 0, 1]) - 1],
    },
    {
      name: 'a laparoscope with its tip on a plane',
      freedom: 3,
      constraints: [PIVOT, originOn({ normal: Z })],
      start: tipAt(-1, 0),
      goal: tipAt(1, 0),
      obstacles: [{ type: 'sphere', radius: 0.3 }],
      errors: (row) => [row[2], missesPivot(row)],
    },
    {
      name: 'a laparoscope with its tip on a line',
      freedom: 2,
      constraints: [PIVOT, originOn({ point: Y, direction: X })],
      start: tipAt(-1, 1),
      goal: tipAt(2, 1),
      errors: (row) => [row[1] - 1, row[2], missesPivot(row)],
    },
    {
      name: 'a point on two cylinders',
      freedom: 1,
      constraints: [...UNTURNED, originOn({ direction: Z }, 1), originOn({ direction: Y }, 2)],
      start: [0, 1, 2],
      goal: [0, -1, 2],
      errors: ([x, y, z]) => [Math.hypot(x, y) - 1, Math.hypot(x, z) - 2],
    },
    {
      name: 'a ladder within bounds that are flat',
      freedom: 4,
      bounds: { x: [-3, 3], y: [-3, 3], z: [0, 0] },
      constraints: [originOn({ normal: Z }), on(X, { point: X, normal: X })],
      start: [0, -1, 0],
      goal: [0, 1, 0],
      obstacles: [{ type: 'sphere', radius: 0.2 }],
      errors: (row) => [row[2], at(row, X).x - 1],
    },
  ])('is planned on: $name', ({ freedom, errors, ...file }) => {
    const problem = loadRigid(file);
    expect(problem.dimension).toBe(freedom);
    expect(problem.notes).toEqual([]);
    expect(Math.max(...pathOf(problem).flatMap(errors).map(Math.abs))).toBeLessThan(5e-6);
  });

  it('joins two sets where they meet', () => {
    const sets = [originOn({ direction: Z }, 2), originOn({ direction: Y }, 1)].map((each) => ({
      constraints: [each],
    }));
    const path = pathOf(loadRigid({ constraints: UNTURNED, sets, goal: [0, 0, 1] }), { density: 20 });
    const isOnBoth = ([x, y, z]) => Math.abs(Math.hypot(x, y) - 2) + Math.abs(Math.hypot(x, z) - 1) < 1e-5;
    expect(path.some(isOnBoth)).toBe(true);
  });

  it('has a vertex for each pose when nothing can move', () => {
    // A Stewart platform whose joints all lie in z = 0 on the base, and so a mirror image of each pose.
    const random = new Random(2);
    const legs = Array.from({ length: 6 }, () => {
      const [top, foot] = [1, 2].map((size) => randomTriple(random, -size).with(2, 0));
      return on(top, foot, from([0, 0, 1, 0, 0, 0, 1], top, foot));
    });
    const { connectivity, holders } = loadRigid({ constraints: legs, start: [0, 0, 1], goal: [0, 0, -1] });
    expect(connectivity.vertices.every(({ submanifold }) => submanifold.dimension === 0)).toBe(true);
    expect(connectivity.vertices.length % 2).toBe(0);
    expect(new Set([...holders.start, ...holders.goal]).size).toBe(2);
  });

  it('lets no path hop between its sheets', () => {
    // The two curves are 0.04 apart where y = 0.
    const constraints = [
      ...UNTURNED,
      originOn({ direction: Z }, 1),
      originOn({ direction: Y }, Math.hypot(1, 0.02)),
    ];
    const problem = loadRigid({ constraints, start: [1, 0, 0.02], goal: [1, 0, -0.02] });
    const points = Float64Array.of(...problem.start, ...problem.goal);
    expect(problem.verify({ points }, {})?.reason).toMatch(/hops between sheets/);
  });
});

describe('rounded numbers', () => {
  /** Two points of the body on two of the world, which must be equally far apart. */
  const hinge = (root2, planner = {}) => ({
    constraints: [originOn([0, 0, 0]), on([root2, 0, 0], [1, 1, 0])],
    start: { rpy: [0, 0, Math.PI / 4] },
    goal: { rpy: [2, 0, Math.PI / 4] },
    planner,
  });

  it.each([1.414214, 1.414213, Math.SQRT2])('leave a hinge its freedom with √2 as %f', (root2) => {
    const problem = loadRigid(hinge(root2));
    expect(problem.dimension).toBe(1);
    for (const row of pathOf(problem)) expect(from(row, [root2, 0, 0], [1, 1, 0])).toBeLessThan(5e-6);
  });

  it('are refused with their mismatch when they are too coarse, and solved with the tolerance advised', () => {
    expect(() => loadRigid(hinge(1.414))).toThrow(/miss by about 0.0001.*"tolerance": 0.0003/);
    const problem = loadRigid(hinge(1.414, { tolerance: 0.0003 }));
    expect(problem.dimension).toBe(1);
    for (const row of pathOf(problem)) expect(from(row, [1.414, 0, 0], [1, 1, 0])).toBeLessThan(0.0003);
  });

  it('do not cut a floor down to the line where two copies of it cross', () => {
    const floors = [originOn({ normal: Z }), originOn({ normal: [1e-6, 0, 1] })];
    const problem = loadRigid({ constraints: [UPRIGHT, ...floors] });
    expect(problem.dimension).toBe(3);
    expect(pathOf(problem).length).toBeGreaterThan(2);
  });
});

describe('a shortened path', () => {
  const turning = (path) =>
    path
      .slice(1)
      .reduce(
        (sum, row, i) => sum + new Quaternion(...row.slice(3)).angleTo(new Quaternion(...path[i].slice(3))),
        0,
      );
  const obstacles = [{ type: 'sphere', radius: 0.3 }];
  const walls = [Z, Y].map((normal) => ({ constraints: [originOn({ normal })] }));

  it.each([
    ['in free flight', {}],
    ['on a floor', { constraints: [UPRIGHT, originOn({ normal: Z })] }],
    ['from a floor to a wall', { sets: walls, start: [0, 2, 0], goal: [0, 0, 2] }],
  ])('hardly turns a box that only has to pass a ball %s', (_, file) => {
    const problem = loadRigid({ obstacles, ...file });
    const [raw, short] = [false, true].map((shorten) => pathOf(problem, { density: 4, shorten }));
    expect(turning(raw)).toBeGreaterThan(1);
    expect(turning(short)).toBeLessThan(0.5);
    expect(short.length).toBeLessThan(raw.length);
  });
});
