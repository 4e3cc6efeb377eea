import { expect, it } from 'vitest';
import { sketch } from '../../testing/equations.ts';
import { firstPath } from '../../testing/first-path.ts';
import { Random } from '../math/random.ts';

const variables = [
  { name: 'x', min: -3, max: 3 },
  { name: 'y', min: -3, max: 3 },
  { name: 't', angle: true },
];

it('many boxes block the same points and segments as their compiled tests do', () => {
  const random = new Random(1);
  const boxes = Array.from({ length: 180 }, (_, i) => {
    const side = (reach) => ((low) => [low, low + random.between(1e-6, 0.3)])(random.between(-reach, reach));
    return [
      { x: side(2), y: side(2) },
      { t: side(7), y: side(2), x: side(2) },
      { t: side(7), y: [null, -2] },
    ][i % 6 ? i % 2 : 2];
  });
  const among = (obstacles) => sketch({ variables, obstacles, start: [3, 3, 0], goal: [3, 3, 0] }).manifold;
  const indexed = among(boxes);
  const compiled = [0, 60, 120].map((first) => among(boxes.slice(first, first + 60)));
  expect([indexed, compiled[0]].map(({ kernel }) => kernel.regions.length)).toEqual([1, 60]);
  let blocked = 0;
  for (let i = 0; i < 2000; i++) {
    const from = Float64Array.of(random.between(-3, 3), random.between(-3, 3), random.between(-20, 20));
    const to = from.map((value) => value + (random.next() < 0.2 ? 0 : random.between(-0.5, 0.5)));
    const isFree = indexed.motionIsFree(from, to);
    expect(indexed.isFree(from)).toBe(compiled.every((each) => each.isFree(from)));
    expect(isFree).toBe(compiled.every((each) => each.motionIsFree(from, to)));
    blocked += Number(!isFree);
  }
  expect(blocked).toBeGreaterThan(200);
});

it('a wall of many thin boxes is passed at its gap, and the box in the way is named', () => {
  const wall = Array.from({ length: 600 }, (_, i) => ({
    x: [0, 1e-9],
    y: [i / 100 - 3.001, i / 100 - 2.989],
  }));
  const fields = { obstacles: wall.filter((_, i) => i < 500 || i > 520), start: [-1, 0], goal: [1, 0] };
  const path = firstPath(sketch(fields), 'auto', 1000);
  const crossing = path.find(([x]) => x > 0);
  expect(Math.abs(crossing[1] - 2.1)).toBeLessThan(0.2);
  expect(() => sketch({ ...fields, start: [5e-10, 0.005] })).toThrow(/obstacles\[300\]/);
});
