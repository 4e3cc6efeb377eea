import { describe, expect, it } from 'vitest';
import { sketch } from '../../testing/equations.ts';
import { firstPath, GEOMETRIC } from '../../testing/first-path.ts';
import { brokenPromise } from '../../testing/promises.ts';
import { Run } from '../run/run.ts';

const { abs, hypot, sin, cos, acos, min, PI } = Math;
const angle = (name) => ({ name, angle: true });
const ring = { start: [1, 0], goal: [-0.6, 0.8] };
const inRing = (half) => (x, y) => abs(hypot(x, y) - 1) <= half;
const sphere = 'x^2 + y^2 + z^2 = 1';

/** The fields of each problem, and what must hold of its waypoints without any tolerance. */
const SOLVABLE = {
  'a thin ring': [{ ...ring, constraints: ['0.99999 <= hypot(x, y) <= 1.00001'] }, inRing(1e-5)],
  'a ring thinner than the tolerance': [
    { ...ring, constraints: ['abs(hypot(x, y) - 1) < 1e-8'] },
    inRing(1e-8),
  ],
  'a ring a fifth of a step wide': [
    { ...ring, constraints: ['(hypot(x, y) - 1)^2 <= 0.005^2'] },
    inRing(0.005),
  ],
  'a ring made of two different formulas': [
    { ...ring, constraints: ['x^2 + y^2 <= 1.0001^2', 'hypot(x, y) >= 0.9999'] },
    inRing(1e-4),
  ],
  'ends on opposite edges of a band': [
    { constraints: ['sin(x) - 1e-4 <= y <= sin(x) + 1e-4'], start: [0, 1e-4], goal: [2, sin(2) - 1e-4] },
    (x, y) => abs(y - sin(x)) <= 1.00001e-4,
  ],
  'a step across a thin band': [
    { constraints: ['abs(x) <= 1e-4'], start: [-1e-4], goal: [1e-4] },
    (x) => abs(x) <= 1e-4,
  ],
  'a thin shell with a gate': [
    {
      constraints: ['abs(hypot(x, y, z) - 1) <= 1e-5'],
      obstacles: ['abs(z) < 0.1 and x > -0.8'],
      start: [0, 0, -1],
      goal: [0.6, 0, 0.8],
    },
    (x, y, z) => abs(hypot(x, y, z) - 1) <= 1e-5,
  ],
  'a thin tube': [
    {
      constraints: ['(y - sin(x))^2 + (z - 3*y)^2 <= 1e-10'],
      start: [0, 0, 0],
      goal: [3, sin(3), 3 * sin(3)],
      bound: 4,
    },
    (x, y, z) => hypot(y - sin(x), z - 3 * y) <= 1e-5,
  ],
  'a narrow tube that an obstacle leaves': [
    { obstacles: ['hypot(hypot(x, y) - 1, z) > 0.002'], start: [1, 0, 0], goal: [-0.6, 0.8, 0.0015] },
    (x, y, z) => hypot(hypot(x, y) - 1, z) <= 0.002,
  ],
  'the outside of a disc': [
    { constraints: ['x^2 + y^2 >= 1'], start: [1, 0], goal: [-1, 0] },
    (x, y) => x * x + y * y >= 1,
  ],
  'a zone of a sphere': [
    { constraints: [sphere, '0 <= z <= 0.02'], start: [1, 0, 0], goal: [-1, 0, 0] },
    (x, y, z) => z >= 0 && z <= 0.02,
  ],
  'a manifold that lies in a limit': [
    { ...ring, constraints: ['x^2 + y^2 = 1', 'hypot(x, y) >= 1'] },
    inRing(5e-6),
  ],
  'an obstacle in a band': [
    {
      constraints: ['abs(y) <= 0.01'],
      obstacles: [{ x: [-0.1, 0.1], y: [-1, 0.004] }],
      start: [-1, 0],
      goal: [1, 0],
    },
    (x, y) => abs(y) <= 0.01,
  ],
  'a band of angles through ±π': [
    {
      variables: [angle('a'), angle('b')],
      constraints: ['abs(a + b) <= 1e-5'],
      start: [3, -3],
      goal: [-3, 3 + 2 * PI],
    },
    (a, b) => abs(sin(a + b)) <= 1e-5,
  ],
  'one side of an angle': [
    { variables: [angle('a')], constraints: ['a <= 2.5'], start: [2], goal: [-2] },
    (a) => abs(a) <= PI,
  ],
  'a dead band': [
    { constraints: ['max(0, abs(y) - 0.1) = 0'], start: [-1, 0], goal: [1, 0.05] },
    (x, y) => abs(y) <= 0.1,
  ],
  'a thin dead band, squared': [
    { ...ring, constraints: ['max(abs(hypot(x, y) - 1) - 1e-5, 0)^2'] },
    inRing(1e-5),
  ],
  'a dead band as two ramps': [
    { ...ring, constraints: ['max(0, hypot(x, y) - 1.001) + max(0, 0.999 - hypot(x, y)) = 0'] },
    inRing(1e-3),
  ],
  'a dead band as a clamp': [
    { ...ring, constraints: ['min(max(hypot(x, y), 0.999), 1.001) = hypot(x, y)'] },
    inRing(1e-3),
  ],
  'a narrow ring between obstacles': [{ ...ring, obstacles: ['abs(hypot(x, y) - 1) > 0.001'] }, inRing(1e-3)],
  'a thin ring between obstacles': [
    { start: [1, 0], goal: [0.8, 0.6], obstacles: ['hypot(x, y) > 1.0001', 'hypot(x, y) < 0.9999'] },
    inRing(1e-4),
  ],
  'a thin slit between boxes': [
    {
      constraints: [sphere],
      obstacles: [{ z: [null, 0.59999] }, { z: [0.60001, null] }],
      start: [0.8, 0, 0.6],
      goal: [-0.8, 0, 0.6],
    },
    (x, y, z) => abs(z - 0.6) <= 1.001e-5,
  ],
  'a tilt limit from exactly upright': [
    {
      variables: [angle('a'), angle('b')],
      obstacles: ['acos(cos(a)*cos(b) - sin(a)*sin(b)) > 0.3'],
      start: [0.1, -0.1],
      goal: [1, -0.9],
    },
    (a, b) => acos(min(1, cos(a + b))) <= 0.3,
  ],
  'a tilt limit as an inequality': [
    { constraints: [sphere, 'acos(1.000001*z) <= 0.2'], start: [0, 0, 1], goal: [sin(0.15), 0, cos(0.15)] },
    (x, y, z) => z >= 0.98,
  ],
};

const across = { start: [-1, 0], goal: [1, 0] };
const UNSOLVABLE = {
  'a thin gap': { ...across, constraints: ['abs(x) >= 0.001'] },
  'a smooth thin gap': { ...across, constraints: ['(x - 0.1*y^2)^2 >= 1e-6'] },
  'many thin gaps': { ...across, constraints: ['sin(300*x) >= -0.9'], start: [0, 0], goal: [PI / 3, 0] },
  'two thin rings': {
    constraints: ['abs((hypot(x, y) - 1)*(hypot(x, y) - 1.004)) <= 1e-8'],
    start: [1, 0],
    goal: [0, 1.004],
  },
  'a place where acos really is undefined': { ...across, obstacles: ['acos(1.1 - x^2) > 3'] },
};

describe('every geometric planner', () => {
  it.each(Object.entries(SOLVABLE))('keeps to %s', (_, [fields, holds]) => {
    const problem = sketch(fields);
    for (const { name } of GEOMETRIC) {
      const path = firstPath(problem, name, 5000);
      expect(path && brokenPromise(problem, path), name).toBeNull();
      expect(
        path.find((point) => !holds(...point)),
        name,
      ).toBeUndefined();
    }
  });

  it.each(Object.entries(UNSOLVABLE))('finds no way across %s', (_, fields) => {
    const problem = sketch(fields);
    for (const { name } of GEOMETRIC)
      expect(firstPath(problem, name, name === 'auto' ? 10 : 100), name).toBeUndefined();
  });

  it('needs as many nodes for a thin band as for its equation', () => {
    const gate = { obstacles: ['abs(z) < 0.1 and x > -0.8'], start: [0, 0, -1], goal: [0.6, 0, 0.8] };
    for (const planner of ['auto', 'atlas-rrt', 'cbirrt', 'tb-rrt']) {
      const [exact, band] = ['hypot(x, y, z) = 1', '0.99999 <= hypot(x, y, z) <= 1.00001'].map((text) => {
        const problem = sketch({ ...gate, constraints: [text] });
        const runs = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => new Run(problem, { planner, seed }));
        runs.forEach((run) => run.advance());
        return runs.reduce((total, run) => total + run.stats().nodes, 0);
      });
      expect(band, planner).toBeLessThan(1.5 * exact);
    }
  });
});

describe('an inequality', () => {
  const problem = sketch({
    constraints: ['y <= 0', 'abs(x) >= 0.001'],
    start: [0.01, 0],
    goal: [0.01, -0.01],
  });
  const fault = (...points) => problem.verify({ points: Float64Array.from(points.flat()) }, {})?.reason;

  it('is checked at the waypoints, and against gaps between them', () => {
    expect(fault([0.01, 0], [0.04, 0], [0.01, -0.01])).toBeUndefined();
    expect(fault([0.01, 0], [0.04, 1e-4], [0.01, -0.01])).toMatch(
      /waypoint 1 is 0.0001 off constraint "y <= 0"/,
    );
    expect(fault([0.01, 0], [-0.03, 0], [0.01, -0.01])).toMatch(/step to waypoint 1 hops/);
  });

  it('snaps an end that is just outside, and refuses one that is far', () => {
    const fields = { constraints: ['y <= 0'], goal: [1, -1] };
    const { start, notes } = sketch({ ...fields, start: [0, 0.01] });
    expect(start[1]).toBeLessThanOrEqual(0);
    expect(notes).toEqual(['The start was moved by 0.01 onto the manifold.']);
    expect(() => sketch({ ...fields, start: [0, 1] })).toThrow(/start is 1 away .*"y <= 0"/);
  });

  it('is refused if it can never hold', () => {
    expect(() => sketch({ ...ring, constraints: ['x >= 1', '2*x < 1'] })).toThrow(
      /"x >= 1" with .*"2\*x < 1" can never hold/,
    );
  });
});
