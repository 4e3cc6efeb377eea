import { describe, expect, it } from 'vitest';
import { sketch } from '../../testing/equations.ts';
import { firstPath, GEOMETRIC } from '../../testing/first-path.ts';
import { bennett, bricard, parallelogram, scara } from '../../testing/linkages.ts';
import { brokenPromise } from '../../testing/promises.ts';
import { loadProblem } from '../run/load.ts';
import { Run } from '../run/run.ts';

const { PI, cos, sin, sqrt } = Math;
const angles = [...'abc'].map((name) => ({ name, angle: true }));
const box = [...'xyz'].map((name) => ({ name, min: -2, max: 2 }));
const fourBar = (ground) => ({
  variables: angles,
  constraints: [`0.4*cos(a) + cos(b) - 0.4*cos(c) = ${ground}`, '0.4*sin(a) + sin(b) - 0.4*sin(c) = 0'],
  start: [0, 0, 0],
  goal: [1, 0, 1],
});
const heart = { variables: box, constraints: ['(x^2 + 9/4*y^2 + z^2 - 1)^3 = x^2*z^3 + 9/80*y^2*z^3'] };
const stretched = (reach) => ({
  variables: angles,
  constraints: [`cos(a) + cos(a + b) + cos(a + b + c) = ${reach}`],
  start: [0, 0, 0],
  goal: [0, 0, 0],
});

/** They carry a triangle. On the way each of its sides lines up with the cranks, where its gradient vanishes. */
const threeCranks = (height) => ({
  variables: angles,
  constraints: [
    '(cos(b) + 1 - cos(a))^2 + (sin(b) - sin(a))^2 = 1',
    `(cos(c) + 0.5 - cos(a))^2 + (sin(c) + ${height} - sin(a))^2 = 1`,
    `(cos(c) - 0.5 - cos(b))^2 + (sin(c) + ${height} - sin(b))^2 = 1`,
  ],
  start: [0.3, 0.3, 0.3],
  goal: [2.8, 2.8, 2.8],
});

function expectSolved(problem) {
  for (const { name } of GEOMETRIC) {
    const path = firstPath(problem, name, 5000);
    expect(path && brokenPromise(problem, path), name).toBeNull();
  }
}

describe('numbers that agree within the tolerance', () => {
  it.each([
    ['a SCARA with nine decimals of π', scara(3.141592654), 3],
    ['a SCARA with five', scara(3.14159), 3],
    ['a four-bar from CAD', parallelogram(1.5708, 1.570796), 1],
    ['the same in millimetres', parallelogram(1.5708, 1.570796, 0.5, 1000), 1],
    ['the same at the size of a watch', parallelogram(1.5708, 1.570796, 0.5, 0.01), 1],
    ['a Bennett linkage with six decimals', bennett(1.414214), 1],
    ['an exact one with rounded ends', bennett(sqrt(2)), 1],
    ['a Bricard linkage, with as many equations as joints', bricard(15), 1],
    ['the same with five decimals', bricard(5), 1],
    ['three parallel cranks with nine decimals', threeCranks(0.866025404), 1],
    ['the same with seven', threeCranks(0.8660254), 1],
    [
      'a circle stated twice',
      {
        variables: box,
        constraints: ['x^2 + y^2 = 2', 'hypot(x, y) = 1.414214', 'z = x*y'],
        start: [1, 1, 1],
        goal: [-1, -1, 1],
      },
      1,
    ],
    [
      'an identity',
      {
        variables: angles,
        constraints: ['2*(0.7071068*cos(a))^2 + sin(a)^2 = 1', 'a = b'],
        start: [0, 0, 0],
        goal: [2, 2, 1],
      },
      2,
    ],
    [
      'every entry of a rotation matrix',
      {
        variables: angles,
        constraints: ['cos(a + b + c) = 1', 'sin(a + b + c) = 0'],
        start: [0, 0, 0],
        goal: [2, -1, -1],
      },
      2,
    ],
  ])('are solved as they are: %s', (_, file, dimension) => {
    const problem = loadProblem(file);
    expect(problem.dimension).toBe(dimension);
    expect(problem.notes).toEqual([]);
    if (file.kind) expectSolved(problem);
    else for (const { name } of GEOMETRIC) expect(firstPath(problem, name, 5000), name).toBeDefined();
  });
});

describe('numbers that disagree by more', () => {
  it.each([
    ['a Bennett linkage with three decimals', bennett(1.414), 1],
    ['a Bricard linkage with three', bricard(3), 1],
    ['a Bennett linkage with two', bennett(1.41), 1],
    ['a SCARA with two decimals of π', scara(3.14), 3],
    ['a four-bar with three', parallelogram(1.571, 1.5708), 1],
  ])('are refused with a tolerance that solves them: %s', (_, file, dimension) => {
    let message = '';
    try {
      loadProblem(file);
    } catch (error) {
      message = error.message;
    }
    const [, mismatch, tolerance] =
      /missed by (\S+) .*"tolerance" under "planner" to ([\d.e-]+)\.$/.exec(message) ?? [];
    expect(Number(mismatch), message).toBeGreaterThan(5e-6);
    const problem = loadProblem({ ...file, planner: { tolerance: Number(tolerance) } });
    expect(problem.dimension).toBe(dimension);
    expectSolved(problem);
  });

  it('are refused too where only the ends agree', () => {
    const constraints = ['y = 0', 'y = 0.001*(x^2 - 1)'];
    const fields = { constraints, start: [-1, 0], goal: [1, 0] };
    expect(() => sketch(fields)).toThrow(/missed by 0.000\d+ between the start and the goal.* to 0.00[12]\./);
    expectSolved(sketch({ ...fields, planner: { tolerance: 0.001 } }));
  });
});

describe('the tolerance', () => {
  const circle = { constraints: ['x^2 + y^2 = 1'], start: [0.707107, 0.707107], goal: [-1, 0] };
  const furthest = (settings) => {
    const run = new Run(sketch(circle), { settings });
    run.advance();
    return Math.max(...run.result().path.map(([x, y]) => Math.abs(Math.hypot(x, y) - 1)));
  };

  it('may be tightened for one run, by itself or with the step', () => {
    expect(furthest({ tolerance: 1e-11 })).toBeLessThan(1e-11);
    expect(furthest({ delta: 0.001 })).toBeLessThan(1e-7);
  });

  it('is what the verifier allows', () => {
    const problem = sketch({ ...circle, start: [1, 0], goal: [cos(0.08), sin(0.08)] });
    const points = Float64Array.of(1, 0, 1.0001 * cos(0.04), 1.0001 * sin(0.04), ...problem.goal);
    expect(problem.verify({ points }, {})?.reason).toMatch(/0.0001 off .* 0.000005 is allowed/);
    expect(problem.verify({ points }, { tolerance: 2e-4 })).toBeNull();
  });

  it.each([
    [1, /over half a step/],
    [1e-18, /lost in the rounding/],
    [-1, /planner.tolerance/],
  ])('of %d is refused', (tolerance, message) => {
    expect(() => sketch({ ...circle, planner: { tolerance } })).toThrow(message);
  });
});

describe('a singular end', () => {
  it.each([
    ['a flat four-bar', fourBar(1)],
    ['the same with a rounded length', fourBar(1.0000001)],
    ['the same rounded the other way', fourBar(0.9999999)],
    ['a flat mechanism', parallelogram(0, 0, 0)],
    ['a flat mechanism from CAD', parallelogram(1.5708, 1.570796, 0)],
    ['one whose half turns are rounded', { ...parallelogram(0, 0, 0), start: [0, 0, -3.141593, 3.141593] }],
    ['a flat goal', { ...fourBar(1), start: [1, 0, 1], goal: [0, 0, 0] }],
    ['the equator of the heart surface', { ...heart, start: [1, 0, 0], goal: [0, 0, 1] }],
    ['both ends on it', { ...heart, start: [0, 2 / 3, 0], goal: [-1, 0, 0] }],
  ])('is left where it is, and planned from: %s', (_, file) => {
    const problem = loadProblem(file);
    expect([[...problem.start], [...problem.goal]]).toEqual([file.start, file.goal]);
    expect(problem.dimension).toBe(file.variables === box ? 2 : 1);
    for (const { name } of GEOMETRIC) expect(firstPath(problem, name, 5000), name).toBeDefined();
  });

  it('may be stretched past its reach by rounding, but no further', () => {
    expect([...loadProblem(stretched(3.0000001)).start]).toEqual([0, 0, 0]);
    expect(() => loadProblem(stretched(3.1))).toThrow(/start does not satisfy/);
  });
});

describe('an end', () => {
  it('a hair past a limit is moved onto it, with a note', () => {
    const problem = sketch({ bound: 3.14, start: [-3.1416], goal: [1] });
    expect([...problem.start]).toEqual([-3.14]);
    expect(problem.notes).toEqual([
      'The start had x = -3.1416, just past its limit, and was moved to -3.14.',
    ]);
  });

  it('one turn from the start gets a note', () => {
    const notesFor = (turn) =>
      sketch({ variables: angles, start: [0, 0, 0], goal: [0, turn, 0] }).notes.join();
    expect(notesFor(2 * PI)).toMatch(/whole turns of "b".*so it is the start itself/);
    expect(notesFor(-6.28)).toMatch(/whole turns of "b"/);
    expect(notesFor(4)).toBe('');
  });
});

it('says that rounding may be why a search failed, if it uses up much of the tolerance', () => {
  const messageFor = (height) => {
    const constraints = ['x^2 + y^2 + z^2 = 1', `z = ${height}`, 'x^2 + y^2 = 0.5'];
    const ends = { start: [sqrt(0.5), 0, height], goal: [-sqrt(0.5), 0, height] };
    const problem = loadProblem({ variables: box, constraints, obstacles: 'abs(x) < 0.1', ...ends });
    const run = new Run(problem, { iterations: 5 });
    run.advance();
    return run.result().message;
  };
  expect(messageFor(0.70711)).toMatch(/iteration limit.*disagree by.*"tolerance"/);
  expect(messageFor(sqrt(0.5))).not.toContain('disagree');
});
