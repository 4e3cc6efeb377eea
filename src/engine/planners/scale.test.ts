import { describe, expect, it } from 'vitest';
import { firstPath, GEOMETRIC } from '../../testing/first-path.ts';
import { wrapAngle } from '../math/metric.ts';
import { loadProblem } from '../run/load.ts';
import { Run } from '../run/run.ts';

const { abs, cos, hypot, PI } = Math;
const reach = (a, b) => 200 * cos(a) + 250 * cos(b);
const arm = (scales, fields = {}) => ({
  variables: [
    { name: 'x', min: -500, max: 500, scale: scales[0] },
    { name: 'a', angle: true, scale: scales[1] },
    { name: 'b', angle: true, scale: scales[2] },
  ],
  constraints: ['x = 200*cos(a) + 250*cos(b)'],
  obstacles: [{ box: { a: [1, 1.2] } }, 'abs(b) < 0.2', { box: { x: [440, null] } }],
  start: [reach(0.5, 0.3), 0.5, 0.3],
  goal: [reach(2.5, 2.5), 2.5, 2.5],
  ...fields,
});

function solve(problem, options, sink = null) {
  const run = new Run(problem, options, sink);
  run.advance();
  return run.result();
}

describe('a scale', () => {
  it.each([[[300, 1, 1]], [[300, 2, 0.7]]])('of %j is the metric of every planner', (scales) => {
    const file = arm(scales);
    const problem = loadProblem(file);
    for (const { name } of GEOMETRIC) {
      const path = firstPath(problem, name, 5000);
      const steps = path.slice(1).map((row, k) => hypot(...row.map((x, i) => (x - path[k][i]) / scales[i])));
      const length = steps.reduce((a, b) => a + b);
      expect(path[0], name).toEqual(file.start);
      expect(hypot(...path.at(-1).map((x, i) => wrapAngle(x - file.goal[i]))), name).toBeLessThan(1e-12);
      expect(Math.max(...steps), name).toBeLessThan(0.1);
      expect(length / steps.length, name).toBeGreaterThan(0.025);
      expect(problem.length({ points: Float64Array.from(path.flat()) }), name).toBeCloseTo(length, 9);
      // The only way is round the back of `a`.
      expect(path.at(-1)[1], name).toBeCloseTo(2.5 - 2 * PI, 9);
      const isSound = ([x, a, b]) => abs(x - reach(a, b)) < 0.003 && x <= 440 && abs(wrapAngle(b)) >= 0.2;
      expect(path.every(isSound), name).toBe(true);
    }
  });

  it('gives the path that the same problem has in other units', () => {
    const inUnits = (unit, scale) => ({
      variables: [
        { name: 'x', min: -2 * unit, max: 2 * unit, scale },
        ...['y', 'z'].map((name) => ({ name, min: -2, max: 2 })),
      ],
      constraints: [`(x/${unit})^2 + y^2 + z^2 = 1`, `x <= ${0.9 * unit}`],
      start: [0, 0, -1],
      via: [{ state: { x: -0.5 * unit } }],
      goals: [{ constraints: ['z >= 0.9', `x = ${0.25 * unit}`] }],
    });
    const [plain, scaled] = [inUnits(1, 1), inUnits(1024, 1024)].map((file) =>
      solve(loadProblem(file), { planner: 'atlas-rrt' }),
    );
    expect(scaled.length).toBeCloseTo(plain.length, 6);
    expect(scaled.path.at(-1)[0]).toBeCloseTo(256, 2);
  });

  it('applies to joints and their bodies', () => {
    const ball = { type: 'sphere', radius: 50 };
    const slide = (name, parent, axis) => ({
      name,
      type: 'prismatic',
      parent,
      child: `on ${name}`,
      axis,
      min: -500,
      max: 500,
      scale: 300,
    });
    const { path } = solve(
      loadProblem({
        kind: 'mechanism',
        links: [{ name: 'on x' }, { name: 'on y', shapes: [ball] }],
        joints: [slide('x', 'world', [1, 0, 0]), slide('y', 'on x', [0, 1, 0])],
        world: [ball],
        start: [-400, 0],
        goal: [400, 0],
      }),
    );
    expect(Math.min(...path.map(([x, y]) => hypot(x, y)))).toBeGreaterThan(100);
    expect(path.length).toBeGreaterThan(800 / 300 / 0.06);
    expect(path.length).toBeLessThan(400);
  });

  it('leaves what is reported in the units of the file', () => {
    const nodes = [];
    const sink = new Proxy(
      { node: (state) => nodes.push([...state]) },
      { get: (known, key) => known[key] ?? (() => {}) },
    );
    solve(loadProblem(arm([300, 1, 1])), { planner: 'cbirrt' }, sink);
    expect(nodes.length).toBeGreaterThan(50);
    expect(nodes.every(([x, a, b]) => abs(x - reach(a, b)) < 0.003)).toBe(true);
    expect(() => loadProblem(arm([300, 1, 1], { start: [700, 0, 1] }))).toThrow(
      /x = 700 is not within -500 to 500/,
    );
  });

  it('is suggested where units are uneven, and must be positive', () => {
    expect(loadProblem(arm([])).notes.join()).toMatch(/a "scale"/);
    expect(() => loadProblem(arm([0]))).toThrow(/variables\[0\].scale/);
  });
});

it('a joint whose limits are equal is locked', () => {
  const problem = loadProblem({
    kind: 'mechanism',
    links: [{ name: 'a' }, { name: 'b' }],
    joints: [
      { name: 'q1', parent: 'world', child: 'a' },
      { name: 'q2', parent: 'a', child: 'b', min: 0.3, max: 0.3 },
    ],
    start: [0, 0.3],
    goal: [1, 0.3],
  });
  for (const { name } of GEOMETRIC)
    expect([...new Set(firstPath(problem, name, 1000).map((row) => row[1]))], name).toEqual([0.3]);
});
