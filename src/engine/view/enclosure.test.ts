import { expect, test } from 'vitest';
import { loadProblem } from '../run/load.ts';
import { longestSide } from './extent.ts';
import { Picture } from './picture.ts';
import { viewedProblemOf } from './viewed-problem.ts';

/** A rod that turns about the origin, and a slab 1 thick on a joint of its own. */
function stageWith(mount) {
  const states =
    mount.type === 'fixed'
      ? [[0], [1]]
      : [
          [0, 0],
          [1, 0],
        ];
  const problem = loadProblem({
    kind: 'mechanism',
    links: [
      { name: 'rod', shapes: [{ type: 'capsule', radius: 0.05, from: [0, 0, 0], to: [1, 0, 0] }] },
      { name: 'slab', shapes: [{ type: 'box', size: [10, 10, 1] }] },
    ],
    joints: [
      { name: 'turn', parent: 'world', child: 'rod', axis: [0, 0, 1], min: -2, max: 2 },
      { name: 'mount', parent: 'world', child: 'slab', ...mount },
    ],
    collision: { only: [] },
    start: states[0],
    goal: states[1],
  });
  return new Picture(viewedProblemOf(problem), {}).stage;
}

const seenThrough = ({ bodies }) => bodies.solids.filter((solid) => solid.seeThrough).map(({ name }) => name);

test('a floor that the robot is sunk in neither hides it nor leaves it a speck', () => {
  const stage = stageWith({ type: 'fixed' });
  expect(seenThrough(stage)).toEqual(['slab']);
  expect(longestSide(stage.extent)).toBeLessThan(3);
});

test.each([
  ['lies below the robot', { type: 'fixed', origin: { xyz: [0, 0, -0.6] } }],
  ['can move, though it ends where it began', { type: 'prismatic', axis: [1, 0, 0], min: -1, max: 1 }],
])('a slab that %s stays solid', (_, mount) => {
  expect(seenThrough(stageWith(mount))).toEqual([]);
});
