import { describe, expect, it } from 'vitest';
import { matrixOf, randomShape, randomTriple, SHAPE_TYPES, slowDistance } from '../../testing/solids.ts';
import { composePoses, poseFrom } from '../math/pose.ts';
import { Random } from '../math/random.ts';
import { Collider } from './collider.ts';
import { Proximity } from './proximity.ts';
import { WORLD } from './shape.ts';

const proximity = new Proximity();
const collider = ({ shape, pose }) => new Collider({ shape, pose, frame: WORLD });
const placed = ({ shape, pose }) => ({ shape, matrix: matrixOf(pose) });
const gap = (a, b, enough = Infinity, query = 'measure') => {
  proximity.enough = enough;
  proximity[query](collider(a), collider(b));
  return proximity.gap;
};
const typePairs = SHAPE_TYPES.flatMap((a) => SHAPE_TYPES.map((b) => [a, b]));

describe.each(typePairs)('a %s and a %s', (first, second) => {
  const random = new Random(7);
  const solid = (type, rpy) => ({
    shape: randomShape(type, 1, random),
    pose: poseFrom(randomTriple(random, -0.8), rpy),
  });
  // Every other pair is turned by right angles, which makes faces and edges parallel.
  const angles = (i) => randomTriple(random, -4).map((x) => (i % 2 ? x : (Math.round(x) * Math.PI) / 2));
  const cases = Array.from({ length: 30 }, (_, i) => [solid(first, angles(i)), solid(second, angles(i))]);

  it('are as far apart as brute force finds, and no bound says more', () => {
    for (const [a, b] of cases) {
      const expected = slowDistance(placed(a), placed(b), 20_000);
      expect(Math.max(0, gap(a, b))).toBeCloseTo(expected, 5);
      const bounds = [gap(a, b), gap(a, b, 0), gap(a, b, 0, 'bound')];
      expect(Math.max(...bounds)).toBeLessThan(expected + 1e-12);
      expect(gap(a, b, 0) > 0).toBe(expected > 1e-6);
    }
  });

  it('are told apart when a millionth of their size lies between them', () => {
    for (const [a, b] of cases) {
      const distance = gap(a, b);
      if (distance <= 0) continue;
      const shift = [...proximity.normal].map(
        (x) => (x * (1e-6 - distance)) / Math.hypot(...proximity.normal),
      );
      expect(gap({ ...a, pose: composePoses(poseFrom(shift), a.pose) }, b, 0)).toBeGreaterThan(0);
    }
  });
});

it('finds contact between solids with the same centre', () => {
  const random = new Random(1);
  for (const type of SHAPE_TYPES) {
    const solid = { shape: randomShape(type, 1, random), pose: poseFrom() };
    expect(gap(solid, solid)).toBeLessThanOrEqual(0);
  }
});

it('measures from a hull that is flat', () => {
  const points = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [1, 1, 0],
  ];
  const sheet = { shape: { type: 'hull', points }, pose: poseFrom() };
  expect(gap(sheet, { ...sheet, pose: poseFrom([0.5, 0.5, 0.25]) })).toBeCloseTo(0.25, 9);
  expect(gap(sheet, { ...sheet, pose: poseFrom([3, 0.5, 0]) })).toBeCloseTo(2, 9);
});
