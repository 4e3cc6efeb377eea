import { describe, expect, it } from 'vitest';
import { sketch } from '../../testing/equations.ts';

/** Points of the unit circle, evenly spaced from angle 0 to angle 1. */
const arc = (steps) =>
  Array.from({ length: steps + 1 }, (_, i) => [Math.cos(i / steps), Math.sin(i / steps)]);
const circle = { constraints: ['x^2 + y^2 = 1'], start: [1, 0], goal: [Math.cos(1), Math.sin(1)] };
const verdict = (fields, path, settings = {}) =>
  sketch(fields).verify({ points: Float64Array.from(path.flat()) }, settings)?.reason ?? 'valid';
const across = Array.from({ length: 21 }, (_, i) => (i - 10.5) * 0.05);

describe('the verifier', () => {
  it('accepts an arc of a circle', () => {
    expect(verdict(circle, arc(20))).toBe('valid');
  });

  it('holds a path to the step that it was planned with', () => {
    expect(verdict(circle, arc(5), { delta: 0.2 })).toBe('valid');
    expect(verdict(circle, arc(5))).toMatch(/waypoint 1 is 0.2 long/);
    expect(verdict(circle, arc(13))).toMatch(/mean step is 0.0769/);
  });

  it('names an end that is missed', () => {
    expect(verdict(circle, arc(20).slice(1))).toMatch(/misses the start/);
    expect(verdict(circle, arc(20).slice(0, -1))).toMatch(/misses the goal/);
    expect(verdict(circle, [])).toMatch(/needs waypoints/);
  });

  it('allows a residual of 1e-4 steps and no more', () => {
    const pushed = (by) => arc(20).map((point, i) => (i === 7 ? point.map((x) => x * (1 + by)) : point));
    expect(verdict(circle, pushed(4.9e-6))).toBe('valid');
    expect(verdict(circle, pushed(5.1e-6))).toMatch(/waypoint 7 is .* off constraint/);
    expect(verdict(circle, pushed(NaN))).toMatch(/waypoint 7/);
  });

  it('names the variable that leaves its bounds', () => {
    const path = [[0], [0.05], [0.1], [0.05]];
    expect(verdict({ bound: 0.07, start: [0], goal: [0.05] }, path)).toMatch(
      /waypoint 2 is outside the bounds of x/,
    );
  });

  it.each([[{ y: [0.5, 0.500001] }], ['abs(y - 0.5) < 1e-12'], ['abs(sin(7*x*y) - 0.5) < 1e-9']])(
    'finds the thin obstacle %j between two waypoints',
    (obstacle) => {
      expect(verdict({ ...circle, obstacles: [obstacle] }, arc(20))).toMatch(/passes through/);
    },
  );

  it('lets a path run along the side of an open box', () => {
    const path = across.map((x) => [x, 1]);
    expect(
      verdict({ obstacles: [{ x: [-0.2, 0.2], y: [0, 1] }], start: path[0], goal: path[20] }, path),
    ).toBe('valid');
  });

  it('refuses an angle that jumps by a turn', () => {
    const fields = { variables: [{ name: 't', angle: true }], start: [3.12], goal: [-3.12] };
    expect(verdict(fields, [[3.12], [2 * Math.PI - 3.12]])).toBe('valid');
    expect(verdict(fields, [[3.12], [-3.12]])).toMatch(/angle jumps/);
  });

  it('tells sheets that meet from sheets that only come close', () => {
    const along = (gap) => {
      const path = across.map((x) => [x, gap / x]);
      return verdict({ constraints: [`x*y = ${gap}`], start: path[0], goal: path[20] }, path);
    };
    expect(along(0)).toBe('valid');
    expect(along(1e-7)).toMatch(/waypoint 11 hops between sheets/);
  });

  it('sees a hop that no single equation shows', () => {
    // Together the equations say x·y = gap, yet each gradient stays close to (0, 0, 1).
    const along = (gap) => {
      const path = across.map((x) => [x, gap / x, 0]);
      return verdict({ constraints: ['z = 0', `z = x*y - ${gap}`], start: path[0], goal: path[20] }, path);
    };
    expect(along(0)).toBe('valid');
    expect(along(1e-6)).toMatch(/hops between sheets/);
  });
});
