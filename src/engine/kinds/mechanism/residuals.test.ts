import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { poseFrom } from '../../math/pose.ts';
import { Random } from '../../math/random.ts';
import { lowerMechanism } from './lower.ts';

const COORDINATES = ['x', 'y', 'z', 'roll', 'pitch', 'yaw'];
const target = { xyz: [0.3, -1, 2], rpy: [0.4, -1.1, 2] };
const unit = (i) => [0, 1, 2].map((j) => Number(i === j));

/** A body on joints that are its six coordinates within the target, and then three that nudge it about its own axes. */
function residualsWith(free) {
  const order = ['x', 'y', 'z', 'yaw', 'pitch', 'roll', 'a', 'b', 'c'];
  const axes = [0, 1, 2, 2, 1, 0, 0, 1, 2];
  const { system } = lowerMechanism({
    links: order.map((name) => ({ name })),
    joints: order.map((name, i) => ({
      ...{ name, parent: order[i - 1] ?? 'world', child: name, axis: unit(axes[i]), origin: i ? {} : target },
      ...(i < 3 && { type: 'prismatic', min: -9, max: 9 }),
    })),
    tasks: [{ link: 'c', target, free }],
  });
  const nodes = system.equations.map(({ node }) => node);
  return (values) =>
    system.graph.evaluate(
      nodes,
      order.map((name) => values[name] ?? 0),
    );
}

const subsets = Array.from({ length: 63 }, (_, bits) => [COORDINATES.filter((_, i) => bits & (1 << i))]);

describe.each(subsets)('with %j free', (free) => {
  const residuals = residualsWith(free);
  const random = new Random(2);

  it('any free values meet the task with full rank, at a pitch of 90° too', () => {
    for (const angle of [null, Math.PI / 2, -Math.PI / 2, Math.PI]) {
      const at = Object.fromEntries(free.map((name) => [name, angle ?? random.between(-4, 4)]));
      expect(Math.hypot(...residuals(at))).toBeLessThan(1e-12);
      const slopes = ['x', 'y', 'z', 'a', 'b', 'c'].map((name) =>
        residuals({ ...at, [name]: (at[name] ?? 0) + 1e-6 }).map((value) => value / 1e-6),
      );
      const { diagonal } = new SingularValueDecomposition(new Matrix(slopes));
      expect(diagonal).toHaveLength(6 - free.length);
      expect(Math.min(...diagonal)).toBeGreaterThan(0.9);
    }
  });

  it('any held coordinate breaks it', () => {
    for (const held of COORDINATES.filter((name) => !free.includes(name))) {
      expect(Math.hypot(...residuals({ [held]: 0.5 }))).toBeGreaterThan(0.4);
    }
  });
});

it.each([[[]], [['roll']], [['pitch']], [['yaw']]])(
  'has no zero at or near a half turn with %j free',
  (free) => {
    const residuals = residualsWith(free);
    const freeAxis = COORDINATES.indexOf(free[0]) - 3;
    const turns = [0, 1, Math.PI / 2, 3, 3.05, Math.PI - 1e-7, Math.PI, -3.1, -1];
    for (const roll of turns)
      for (const pitch of turns)
        for (const yaw of turns) {
          const turn = poseFrom([0, 0, 0], [roll, pitch, yaw]);
          const cosine = free.length ? turn[4 * freeAxis] : (turn[0] + turn[4] + turn[8] - 1) / 2;
          const angle = Math.acos(Math.max(-1, Math.min(1, cosine)));
          expect(Math.hypot(...residuals({ roll, pitch, yaw }))).toBeGreaterThan(0.4 * angle - 1e-6);
        }
  },
);

it('notices a half turn that no joint can undo', () => {
  const { system } = lowerMechanism({
    links: [{ name: 'a' }],
    joints: [{ name: 'q', type: 'prismatic', parent: 'world', child: 'a', min: 0, max: 1 }],
    tasks: [{ link: 'a', target: { rpy: ['pi', 0, 0] }, free: ['x'] }],
  });
  expect(system.graph.evaluate([system.equations[0].node], [0])[0]).toBeGreaterThan(1);
});
