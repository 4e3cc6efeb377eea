import { expect, it } from 'vitest';
import { WORLD } from '../../engine/collision/shape.ts';
import { poseFrom } from '../../engine/math/pose.ts';
import { groundLevel } from './ground.ts';

const stage = (low, high, solids = []) => ({
  extent: { low: [-1, -1, low], high: [1, 1, high] },
  bodies: { solids, start: new Float32Array() },
});

it('keeps the ground at a robot’s base when its hand dips, and under a table or a hanging robot', () => {
  const table = { frame: WORLD, shape: { type: 'box', size: [1, 1, 0.2] }, pose: poseFrom([0, 0, -0.1]) };
  expect(groundLevel(stage(-0.3, 1), true)).toBe(0);
  expect(groundLevel(stage(-0.3, 1, [table]), true)).toBeCloseTo(-0.2);
  expect(groundLevel(stage(-1, 0.1), true)).toBe(-1);
  expect(groundLevel(stage(-0.3, 1), false)).toBe(-0.3);
});
