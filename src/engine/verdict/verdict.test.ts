import { describe, expect, it } from 'vitest';
import { galleryFile } from '../../testing/gallery.ts';
import { SPHERE } from '../../testing/sphere.ts';
import { load, plan, verify } from '../index.ts';

const variables = SPHERE.variables;
const OPEN_SPHERE = { ...SPHERE, obstacles: [] };

describe("a result's own step", () => {
  const TWO_LINES = { variables, constraints: 'y^2 = 0.01', start: [0, 0.1, 0], goal: [1, -0.1, 0] };
  const RING = {
    variables,
    constraints: '0.999 <= hypot(x, y) <= 1.001',
    start: [1, 0, 0],
    goal: [-0.6, 0.8, 0],
  };

  it.each([
    ['stopping at the start', OPEN_SPHERE, [SPHERE.start], /misses the goal/],
    ['a leap from pole to pole', OPEN_SPHERE, null, /hops|leaps/],
    ['two leaps by way of the equator', OPEN_SPHERE, [SPHERE.start, [1, 0, 0], SPHERE.goal], /leaps/],
    ['a leap through two spheres', galleryFile('two-spheres'), null, /hops|leaps/],
    ['a hop between sheets', TWO_LINES, null, /hops/],
    ['a chord of a thin ring', RING, null, /leaps/],
  ])('does not excuse %s', (_, file, given, reason) => {
    const problem = load(file);
    const path = given ?? [Array.from(problem.start), Array.from(problem.goal)];
    for (const delta of [10, 1e4, 1e99])
      expect(verify(problem, JSON.stringify({ path, settings: { delta } }))).toMatchObject({
        valid: false,
        reason,
      });
  });

  it.each([
    ['a sphere', OPEN_SPHERE],
    ['the creases of a cube', { ...OPEN_SPHERE, constraints: 'max(abs(x), abs(y), abs(z)) = 1' }],
  ])('passes a path that was planned with it on %s, with a caveat, unless strict', async (_, file) => {
    const problem = load(file);
    for (const delta of [0.15, 0.4]) {
      const result = await plan(problem, { settings: { delta } });
      expect(verify(problem, result)).toMatchObject({ valid: true, caveat: expect.any(String) });
      expect(verify(problem, result, { strict: true }).valid).toBe(false);
    }
  });
});

describe('rounding', () => {
  const sixDigits = (value: number): number => Number(value.toPrecision(6));
  const printed = (rows: number[][], print: (value: number) => number): number[][] =>
    rows.map((row) => row.map(print));
  const MILLIMETRES = {
    variables: variables.map(({ name }) => ({ name, min: -2000, max: 2000 })),
    constraints: 'x^2 + y^2 + z^2 = 1000^2',
    start: [0, 0, -1000],
    goal: [0, 600, -800],
    planner: { delta: 0.1 },
  };

  it.each([
    ['6 significant digits', MILLIMETRES, sixDigits],
    ['single precision', MILLIMETRES, Math.fround],
    ['4 decimals', galleryFile('laparoscope'), (value: number) => Number(value.toFixed(4))],
  ])('to %s is allowed for, and a waypoint that is really off is not', async (precision, file, print) => {
    const problem = load(file);
    const { path } = await plan(problem, { settings: { density: 6 } });
    expect(verify(problem, printed(path, print))).toMatchObject({
      valid: true,
      allowance: `rounding to ${precision}`,
    });
    const middle = path[path.length >> 1];
    for (const axis of [0, 1, 2]) middle[axis] += 0.3 * (axis + 1) * problem.delta;
    expect(verify(problem, printed(path, print)).valid).toBe(false);
  });

  it('is allowed for with dynamics, and a wrong torque is not', async () => {
    const problem = load(galleryFile('four-bar'));
    const { path, times, actions } = await plan(problem);
    const motion = {
      path: printed(path, sixDigits),
      times: times.map(sixDigits),
      actions: printed(actions, sixDigits),
    };
    expect(verify(problem, motion)).toMatchObject({
      valid: true,
      allowance: 'rounding to 6 significant digits',
    });
    expect(verify(problem, motion, { strict: true }).valid).toBe(false);
    const step = motion.actions.findIndex(([torque]) => Math.abs(torque) > 4);
    motion.actions[step][0] *= 0.5;
    expect(verify(problem, motion)).toMatchObject({ valid: false, waypoint: step + 1 });
  });
});
