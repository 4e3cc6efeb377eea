import { expect, it } from 'vitest';
import { layOut, viewBoxOf } from './layout.ts';

it('puts an intersection halfway between its sets', () => {
  const [a, b, , ab] = layOut([[], [], [], [0, 1], [1, 2]]);
  expect([ab.x, ab.y]).toEqual([(a.x + b.x) / 2, (a.y + b.y) / 2]);
});

it('keeps vertices apart and in view when every pair of sets meets twice', () => {
  const sets = [0, 1, 2, 3, 4, 5];
  const pairs = sets.flatMap((i) => sets.slice(i + 1).map((j) => [i, j]));
  const spots = layOut([...sets.map(() => []), ...pairs, ...pairs]);
  const [left, top, width, height] = viewBoxOf(spots).split(' ').map(Number);
  spots.forEach(({ x, y }, i) => {
    expect(x > left && x < left + width && y > top && y < top + height).toBe(true);
    for (const other of spots.slice(0, i)) expect(Math.hypot(other.x - x, other.y - y)).toBeGreaterThan(30);
  });
});
