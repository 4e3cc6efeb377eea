import { expect, test } from 'vitest';
import { sketch } from '../../testing/equations.ts';
import { dot } from '../math/arrays.ts';
import { facePath } from './facing.ts';
import { Picture } from './picture.ts';
import { viewedProblemOf } from './viewed-problem.ts';

const sphere = sketch({ constraints: ['x^2 + y^2 + z^2 = 1'], start: [1, 0, 0], goal: [0, -1, 0] });
const { stage, surface, projector } = new Picture(viewedProblemOf(sphere), {});

/** Points of the sphere round a direction. */
function pathAround([x, y, z]) {
  const states = [-0.3, -0.15, 0, 0.15, 0.3].map((aside) => [x + aside, y - aside, z]);
  return states.map((state) => state.map((part) => part / Math.hypot(...state)));
}

const facing = (states) =>
  facePath(Float32Array.from(states.flatMap((state) => projector.place(state))), stage, surface);

test.each([[[0, 1, 0]], [[-1, 0.3, 0.2]], [[0, 0, -1]]])('a path round %j faces the camera', (middle) => {
  const states = pathAround(middle);
  const way = facing(states);
  // On a sphere, a point is seen exactly when its normal points to the camera.
  for (const state of states) expect(dot(state, way)).toBeGreaterThan(0);
});

test('the view holds still if it shows the path already', () => {
  expect(facing(pathAround(stage.from))).toBe(stage.from);
});
