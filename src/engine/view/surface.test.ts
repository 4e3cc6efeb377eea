import { describe, expect, it } from 'vitest';
import { galleryFile } from '../../testing/gallery.ts';
import { cross } from '../math/vector3.ts';
import { loadProblem } from '../run/load.ts';
import { Picture } from './picture.ts';
import { viewedProblemOf } from './viewed-problem.ts';

const { PI, hypot, sin, cos, abs } = Math;
const bounds = (names, reach = 2) => [...names].map((name) => ({ name, min: -reach, max: reach }));
const sphere = {
  variables: bounds('xyz'),
  constraints: ['x^2 + y^2 + z^2 = 1'],
  start: [0, 0, -1],
  goal: [0, 0, 1],
};

/** The surface in the file's units, as lists of points. */
function mesh(file, choice = { mode: 'state' }) {
  const { surface, stage } = new Picture(viewedProblemOf(loadProblem(file)), choice);
  const { origin, scale } = stage.placement;
  const points = (values) =>
    Array.from({ length: values.length / 3 }, (_, n) =>
      [0, 1, 2].map((i) => values[3 * n + i] / scale[i] + origin[i]),
    );
  const { free, blocked, outline, freeCurve, blockedCurve } = surface;
  const lists = { free: free.positions, blocked: blocked.positions, outline, freeCurve, blockedCurve };
  return {
    surface,
    ...Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, points(list)])),
  };
}

const minus = (a, b) => a.map((value, i) => value - b[i]);
const area = (p) =>
  p.reduce(
    (sum, a, i) => (i % 3 ? sum : sum + hypot(...cross(minus(p[i + 1], a), minus(p[i + 2], a))) / 2),
    0,
  );
const length = (p) => p.reduce((sum, a, i) => (i % 2 ? sum : sum + hypot(...minus(p[i + 1], a))), 0);
const worst = (points, error) => points.reduce((most, point) => Math.max(most, abs(error(...point))), 0);
const expectNear = (actual, wanted, share = 0.01) => expect(abs(actual / wanted - 1)).toBeLessThan(share);

describe('meshing', () => {
  it('covers a torus once, with every corner on it', () => {
    const { free } = mesh(galleryFile('torus-passage'));
    expectNear(area(free), 4 * PI ** 2 * 200 * 30);
    expect(worst(free, (x, y, z) => hypot(hypot(x, y) - 200, z) - 30)).toBeLessThan(0.01);
  });

  it('ends each face of a cube at its creases', () => {
    const { free } = mesh({ ...sphere, constraints: ['max(abs(x), abs(y), abs(z)) = 1'] });
    const centres = free.flatMap((a, i) =>
      i % 3 ? [] : [a.map((value, j) => (value + free[i + 1][j] + free[i + 2][j]) / 3)],
    );
    expectNear(area(free), 24);
    expect(worst(centres, (...point) => Math.max(...point.map(abs)) - 1)).toBeLessThan(1e-3);
  });

  it('paints a band far thinner than a cell, and outlines it', () => {
    const { free, blocked, outline } = mesh({
      ...sphere,
      obstacles: [{ where: 'abs(z - 0.1) < 0.002 and x > 0' }],
    });
    expectNear(area(free) + area(blocked), 4 * PI);
    expectNear(area(blocked), PI * 0.004);
    expectNear(length(outline), 2 * PI * Math.sqrt(0.99) + 0.008);
  });

  it('cuts the Möbius strip out of its cubic with no stray sheet, even without a view', () => {
    const { free, blocked, outline } = mesh({ ...galleryFile('mobius'), view: undefined });
    const offStrip = (x, y, z) =>
      (hypot(x, y) - 2) * sin(Math.atan2(y, x) / 2) - z * cos(Math.atan2(y, x) / 2);
    let wanted = 0;
    for (let s = -0.595; s < 0.6; s += 0.01) {
      for (let t = PI / 200; t < 2 * PI; t += PI / 100)
        wanted += (hypot(2 + s * cos(t / 2), s / 2) * 0.01 * PI) / 100;
    }
    expect(blocked).toEqual([]);
    expect(worst(free, offStrip)).toBeLessThan(0.005);
    expectNear(area(free), wanted);
    expect(worst(outline, (x, y, z) => hypot(hypot(x, y) - 2, z) - 0.6)).toBeLessThan(1e-3);
  });

  it('shows both of two spheres that cut each other', () => {
    expectNear(area(mesh(galleryFile('two-spheres')).free), 8 * PI);
  });

  it('finds a part that holds neither end', () => {
    const constraints = ['(x^2 + y^2 + z^2 - 1) * (x^2 + y^2 + z^2 - 2.25) = 0'];
    expectNear(area(mesh({ ...sphere, constraints }).free), 4 * PI * 3.25);
  });

  it('follows the creases of a cube', () => {
    expectNear(area(mesh({ ...sphere, constraints: ['max(abs(x), abs(y), abs(z)) = 1'] }).free), 24, 0.02);
  });

  it('ends at the bounds, at any scale and distance from the origin', () => {
    const variables = [...'xyz'].map((name) => ({ name, min: 1e-3 - 2e-9, max: 1e-3 + 2e-9 }));
    const ends = { start: [1e-3 + 1e-9, 1e-3, 1e-3], goal: [1e-3 - 1e-9, 1e-3, 1e-3] };
    const { free } = mesh({ variables, constraints: ['hypot(x - 1e-3, y - 1e-3) = 1e-9'], ...ends });
    expectNear(area(free), 2 * PI * 4e-18);
  });

  it('wraps a helix at ±π and marks its blocked part', () => {
    const { freeCurve, blockedCurve } = mesh({
      variables: [{ name: 't', angle: true }, ...bounds('xy')],
      constraints: ['x = cos(t)', 'y = sin(t)'],
      obstacles: [{ where: 'x > 0.5' }],
      start: [2, cos(2), sin(2)],
      goal: [-2, cos(2), -sin(2)],
    });
    expectNear(length(freeCurve), (Math.SQRT2 * 4 * PI) / 3);
    expectNear(length(blockedCurve), (Math.SQRT2 * 2 * PI) / 3);
    expect(worst(freeCurve, (t) => t)).toBeLessThan(PI + 1e-5);
  });

  it('paints obstacles and cost on a plane without equations', () => {
    const file = {
      variables: bounds('xy'),
      obstacles: [{ where: 'hypot(x, y) < 1' }],
      cost: '3 + x',
      start: [-1.5, 0],
      goal: [1.5, 0],
    };
    const { free, blocked, surface } = mesh(file);
    const [low, high] = surface.costRange;
    expectNear(area(blocked), PI);
    expectNear(area(free), 16 - PI);
    expect(low).toBeCloseTo(1);
    const errors = free.map(([x], i) => [
      Math.min(high, 3 + x) - (low + surface.free.shades[i] * (high - low)),
    ]);
    expect(worst(errors, (error) => error)).toBeLessThan(1e-4);
  });

  it('paints a crowd of obstacles', () => {
    const obstacles = Array.from({ length: 64 }, (_, i) => ({
      where: `hypot(x - (${(i % 8) / 2 - 1.75}), y - (${(i >> 3) / 2 - 1.75})) < 0.2`,
    }));
    const { blocked } = mesh({ variables: bounds('xy'), obstacles, start: [0, 0], goal: [1, 1] });
    expectNear(area(blocked), 64 * PI * 0.04);
  });

  it('draws the boundary of an obstacle in a volume', () => {
    const obstacles = [{ where: 'hypot(x, y, z) < 1 and z > 0' }];
    const { blocked } = mesh({ variables: bounds('xyz'), obstacles, start: [0, 0, -1], goal: [0, 0, 1.5] });
    expectNear(area(blocked), 3 * PI, 0.02);
  });

  it('shows where the tip of an arm may go, with the walls on it', () => {
    const { free, blocked } = mesh(galleryFile('arm-3d'), {});
    expectNear(area(free) + area(blocked), 2 * PI * 4);
    expect(worst(blocked, (x) => abs(x) - 0.666667)).toBeCloseTo(0.45, 3);
  });
});
