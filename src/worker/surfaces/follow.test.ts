import { expect, test } from 'vitest';
import { loadProblem } from '../../engine/run/load.ts';
import { Run } from '../../engine/run/run.ts';
import { galleryFile } from '../../testing/gallery.ts';
import { followSurface } from './follow.ts';
import { previewOf } from './preview.ts';

const variables = ['x', 'y', 'z'].map((name) => ({ name, min: -2, max: 2 }));
const typed = (...constraints) => ({ variables, constraints, start: [-1, 0, 0], goal: [1, 0, 0] });

function followed(file, loose = ['start', 'goal', 'variables']) {
  const edits = followSurface(JSON.stringify(file), loose);
  return { ...file, ...Object.fromEntries(edits.map(({ path, value }) => [path[0], value])) };
}

const gap = ({ start, goal }) => Math.hypot(...[0, 1, 2].map((i) => start[i] - goal[i]));

test.each([
  ['x^2 + y^2 = z^2', 1.5],
  ['x^2 - y^2 - z^2 = 1', 1.5],
  ['xyz = 0.2', 1.5],
  ['xy = 0', 1.5],
  ['f(x,y) = sin(3x)cos(3y)/3', 3],
  ['\\left(\\sqrt{x^{2}+y^{2}}-3\\right)^{2}+z^{2}=1', 5],
  ['x^2 + y^2 + z^2 = 0.01', 0.15],
  ['x^2 + y^2 + z^2 = 400', 30],
  ['(x^2 + (9/4)y^2 + z^2 - 1)^3 = x^2z^3 + (9/80)y^2z^3', 0.7],
  ['((2 + cos v) cos u, (2 + cos v) sin u, sin v)', 4],
  ['(cos t, sin t, t/4)', 1.5],
  ['x = u cos v, y = u sin v, z = v/3', 1.5],
  ['z = x^2 + y^2 {z < 1}', 1],
  ['z = sin(2x)cos(3y) {x^2 + y^2 < 3}', 2.3],
  ['x^2y^2 + y^2z^2 + z^2x^2 = xyz', 0.4],
  ['x^2 + y^2 + z^2 <= 1', 1],
])('the ends of %s are far apart, and a path joins them', (equation, least) => {
  const file = followed(typed(equation));
  const run = new Run(loadProblem(file), { iterations: 20_000 });
  run.advance(Infinity);
  expect(run.problem.notes).toEqual([]);
  expect(gap(file)).toBeGreaterThan(least);
  expect(run.status).toBe('solved');
  expect(followSurface(JSON.stringify(file), ['start', 'goal', 'variables'])).toEqual([]);
});

test('ends keep to one nappe of a cone, away from its apex', () => {
  const { start, goal } = followed(typed('x^2 + y^2 = z^2'));
  expect(start[2] * goal[2]).toBeGreaterThan(0.25);
});

test('bounds hold a closed surface, and parameters come and go', () => {
  const torus = followed(typed('((3 + cos v) cos u, (3 + cos v) sin u, sin v)'));
  expect(torus.variables.map(({ max, angle }) => angle ?? max)).toEqual([5, 5, 5, true, true]);
  const plane = followed({ ...torus, constraints: ['z = x/2'] });
  expect(plane.variables).toEqual(variables);
  expect(loadProblem(plane).dimension).toBe(2);
});

test('bounds close in on a tiny surface, and a restriction gives a parameter its range', () => {
  expect(followed(typed('x^2 + y^2 + z^2 = 0.01')).variables[0].max).toBe(0.15);
  expect(followed(typed('(cos t, sin t, t/9) {0 <= t <= 12}')).variables[3]).toEqual({
    name: 't',
    min: 0,
    max: 12,
  });
});

test('parameters are declared while a constant is still unknown', () => {
  const edits = followSurface(JSON.stringify(typed('(a cos u, a sin u, v)')), ['start', 'goal', 'variables']);
  expect(edits.flatMap(({ value }) => value.name ?? [])).toEqual(['u', 'v']);
});

test('the lines that stick out of a Roman surface are not drawn', () => {
  const { surface } = previewOf(JSON.stringify(typed('x^2y^2 + y^2z^2 + z^2x^2 = xyz')), {});
  const reach = surface.free.positions.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  expect(4 * reach).toBeCloseTo(0.5, 1);
});

test('the ends of a torus that is fattened move straight outwards', () => {
  const { start, goal } = followed({ ...galleryFile('torus-passage'), define: { R: 200, r: 35 } }, [
    'start',
    'goal',
  ]);
  expect([start, goal]).toEqual([
    [-235, 0, 0],
    [235, 0, 0],
  ]);
});

test('an end that the user placed stays, and the other joins it on its sheet', () => {
  const { start, goal } = followed(typed('x^2 - y^2 - z^2 = 1'), ['goal']);
  expect(start).toEqual([-1, 0, 0]);
  expect(goal[0]).toBeLessThan(-1);
});

test('a surface is drawn even though its ends are refused, unless it is empty', () => {
  const { stage, surface } = previewOf(JSON.stringify(typed('z = 1')), {});
  expect(new Set(surface.free.positions.filter((_, i) => i % 3 === 2))).toEqual(new Set([0.25]));
  expect(stage.start).toEqual([-0.25, 0, 0]);
  expect(previewOf(JSON.stringify(typed('x^2 = -1')), {})).toBeNull();
});

test('an inequality trims the surface that is drawn', () => {
  const { surface } = previewOf(JSON.stringify(typed('x^2 + y^2 + z^2 = 1', 'z >= 0.5')), {});
  const heights = surface.free.positions.filter((_, i) => i % 3 === 2);
  expect(heights.reduce((low, z) => Math.min(low, z))).toBeCloseTo(0.125, 3);
});
