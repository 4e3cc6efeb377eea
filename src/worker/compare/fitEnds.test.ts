import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadProblem } from '../../engine/run/load.ts';
import { fitEnds } from './fitEnds.ts';

function sphere(radius, fields) {
  const variables = ['x', 'y', 'z'].map((name) => ({ name, min: -2 * radius, max: 2 * radius }));
  return { variables, constraints: [`x^2 + y^2 + z^2 = ${radius}^2`], goal: [0, 0, radius], ...fields };
}

function fitted(file) {
  const edits = fitEnds(JSON.stringify(file));
  const moved = Object.fromEntries(edits.map(({ path, value }) => [path[0], value]));
  expect(loadProblem({ ...file, ...moved }).notes).toEqual([]);
  return moved;
}

test.each([1e-6, 1, 1e4])('a far start goes to the nearest point of a sphere of radius %d', (radius) => {
  const { start, goal } = fitted(sphere(radius, { start: { z: 0, y: 0.4 * radius, x: 0.3 * radius } }));
  [0.6, 0.8, 0].forEach((value, i) => expect(start[i] / radius).toBeCloseTo(value, 4));
  expect(goal).toBeUndefined();
});

test('ends at the centre, out of bounds or in an obstacle find a free place', () => {
  const obstacles = [{ where: 'z > 0.8' }];
  for (const start of [
    [0, 0, 0],
    [9, 0, 0],
  ]) {
    const moved = fitted(sphere(1, { start, obstacles }));
    expect(Math.hypot(...moved.start)).toBeCloseTo(1, 4);
    expect(moved.goal[2]).toBeLessThanOrEqual(0.8);
  }
});

test('ends that would both fall on the apex of a cone stay apart', () => {
  const { start, goal } = fitted(
    sphere(1, { start: [-1, 0, 0], goal: [1, 0, 0], constraints: ['x^2 + y^2 = z^2'] }),
  );
  expect(Math.hypot(...start.map((value, i) => value - goal[i]))).toBeGreaterThan(0.5);
});

test('a mechanism whose loop is left open is closed again', () => {
  const file = JSON.parse(readFileSync('public/problems/cyclooctane.json', 'utf8'));
  const start = Array.from(loadProblem(file).start, (value, i) => (i ? value : value + 0.6));
  expect(Object.keys(fitted({ ...file, start }))).toEqual(['start']);
});

test('an empty manifold is reported', () => {
  const file = sphere(1, { start: [1, 0, 0], constraints: ['x^2 + y^2 = -1'] });
  expect(() => fitEnds(JSON.stringify(file))).toThrow('No free point');
});
