import { Matrix4, Vector3 } from 'three';
import { expect, it } from 'vitest';
import { CRANE, linkPose, loadRobotProblem } from '../../../testing/robots.ts';
import { load, plan, verify } from '../../index.ts';

const close = (numbers) => numbers.map((value) => expect.closeTo(value, 9));

function bar(joint, fields) {
  return load({
    kind: 'mechanism',
    links: [{ name: 'bar', shapes: [{ type: 'box', size: [1, 0.1, 0.1], xyz: [0.6, 0, 0] }] }],
    joints: [{ name: 'j', parent: 'world', child: 'bar', ...joint }],
    start: {},
    goal: {},
    ...fields,
  });
}

function poseBy(turn, place) {
  const vector = new Vector3(...turn);
  const { elements } = new Matrix4().makeRotationAxis(vector.clone().normalize(), vector.length());
  return [...[0, 4, 8, 1, 5, 9, 2, 6, 10].map((i) => elements[i]), ...place];
}

it.each([
  [{ type: 'ball' }, [3.4, -3, 2], poseBy([3.4, -3, 2], [0, 0, 0])],
  [{ type: 'planar' }, [1, 2, 0.5], poseBy([0, 0, 0.5], [1, 2, 0])],
  [{ type: 'planar', axis: [1, 0, 0] }, [1, 2, 0.5], poseBy([0.5, 0, 0], [0, 1, 2])],
  [{ type: 'floating' }, [1, 2, 3, 0.1, 2, -1], poseBy([0.1, 2, -1], [1, 2, 3])],
])('places the child of %j', (joint, state, pose) => {
  expect(linkPose(bar(joint), state, 'bar')).toEqual(close(pose));
});

it('keeps the rank of a ball joint at a pitch of 90°, and plans through it', async () => {
  // The bar points straight down, and may only spin about itself.
  const tasks = [{ link: 'bar', target: { rpy: [0, 'pi/2', 0] }, free: ['roll'] }];
  const third = (2 * Math.PI) / 3 / Math.sqrt(3);
  const problem = bar(
    { type: 'ball' },
    { tasks, start: [-third, third, third], goal: [third, third, -third] },
  );
  const { path } = await plan(problem);
  expect(problem.dimension).toBe(1);
  for (const state of path) expect(linkPose(problem, state, 'bar')[6]).toBeCloseTo(-1, 8);
});

it.each(['ball', 'floating'])('takes a %s joint round a thin obstacle', async (type) => {
  const world = [{ type: 'box', size: [0.001, 0.4, 0.4], xyz: [0, 0.8, 0] }];
  const problem = bar({ type }, { world, goal: { 'j.rz': 3 } });
  const straight = Array.from({ length: 101 }, (_, i) =>
    Array.from(problem.goal, (value) => (value * i) / 100),
  );
  expect([verify(problem, straight).valid, (await plan(problem)).status]).toEqual([false, 'solved']);
});

it('stands a robot on a base that moves, from its origin and within its limits', async () => {
  const robot = { ...CRANE, base: 'planar', origin: { xyz: [0, 0, 1] }, limits: { 'base.x': [0, 20] } };
  const problem = await loadRobotProblem({ robot, move: ['base'], start: {}, goal: [12, 1, 0.5] });
  expect(linkPose(problem, problem.goal, 'foot')).toEqual(close(poseBy([0, 0, 0.5], [12, 1, 1])));
});

it('refuses "min" on a planar joint, and offers "bounds"', () => {
  expect(() => bar({ type: 'planar', min: 0 })).toThrow(/joints\[0\].min: .*"bounds"/);
  expect(bar({ type: 'planar', bounds: { y: [0, 2] } }).variables[1]).toMatchObject({ min: 0, max: 2 });
});
