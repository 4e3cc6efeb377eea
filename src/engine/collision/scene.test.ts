import { expect, it } from 'vitest';
import { matrixOf, randomShape, randomTriple, SHAPE_TYPES, slowDistance } from '../../testing/solids.ts';
import { poseFrom } from '../math/pose.ts';
import { Random } from '../math/random.ts';
import { CollisionScene } from './scene.ts';
import { WORLD } from './shape.ts';
import { reachOf, readSolid } from './solid.ts';

const solid = (frame, entry) => readSolid(entry, { name: '', frame, field: [] });

it('finds through the broad phase what testing every pair finds', () => {
  const random = new Random(3);
  const scatter = (frame, count, spread) =>
    Array.from({ length: count }, (_, i) =>
      solid(frame, {
        ...randomShape(SHAPE_TYPES[i % 5], 0.4, random),
        xyz: randomTriple(random, -spread),
        rpy: randomTriple(random, -3),
      }),
    );
  const world = scatter(WORLD, 15, 1.5);
  const pairs = scatter(0, 5, 0.5).flatMap((a) => world.map((b) => [a, b]));
  const poses = new Float64Array(12);
  const scene = new CollisionScene([pairs], poses);
  const verdicts = new Set();
  for (let trial = 0; trial < 20; trial++) {
    poses.set(poseFrom(randomTriple(random, -1.5), randomTriple(random, -3)));
    const distances = pairs.map(([a, b]) =>
      slowDistance(
        { shape: a.shape, matrix: matrixOf(poses).multiply(matrixOf(a.pose)) },
        { shape: b.shape, matrix: matrixOf(b.pose) },
        2000,
        1e-9,
      ),
    );
    const least = Math.min(...distances);
    expect(scene.clearance()).toBeCloseTo(least, 4);
    expect(scene.clearance(0.05)).toBeCloseTo(Math.min(least, 0.05), 4);
    expect(scene.contact() === null).toBe(least > 1e-5);
    verdicts.add(least > 1e-5);
  }
  expect(verdicts.size).toBe(2);
});

it('lays a rod between its two ends', () => {
  const rod = solid(0, { type: 'capsule', radius: 0.5, from: [1, 2, 3], to: [2, 4, 5] });
  expect(rod.shape.length).toBe(3);
  expect(reachOf(rod)).toBeCloseTo(Math.hypot(2, 4, 5) + 0.5, 12);
});
