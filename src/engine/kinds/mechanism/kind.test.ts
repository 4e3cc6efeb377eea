import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { InputError } from '../../input/error.ts';
import { loadProblem } from '../../run/load.ts';
import { Run } from '../../run/run.ts';

const manual = readFileSync(new URL('../../../../docs/mechanisms.md', import.meta.url), 'utf8');
const example = JSON.parse(manual.match(/```json(.*?)```/s)[1]);
const withJoint = (i, changes) => ({ joints: example.joints.with(i, { ...example.joints[i], ...changes }) });
const withLink = (link) => ({ links: [...example.links, link] });

it("solves the manual's example, where the direct way is blocked", () => {
  const problem = loadProblem(example);
  expect(problem.dimension).toBe(2);
  expect(problem.system.bodies.motionIsFree(problem.start, problem.goal)).toBe(false);
  const run = new Run(problem, { iterations: 20_000 });
  run.advance();
  expect(run.status).toBe('solved');
});

const farLoop = { name: 'strut', from: { link: 'tray' }, to: { link: 'world', origin: { xyz: [5, 0, 0] } } };
const farJoint = { name: 'pin', type: 'fixed', parent: 'tray', child: 'world', tip: { xyz: [5, 0, 0] } };

it.each([
  ['an unknown link', withJoint(1, { parent: 'uper' }), /joints\[1\].parent: unknown link "uper".*"upper"/],
  ['an unknown link in a task', { tasks: [{ link: 'cup' }] }, /tasks\[0\].link: unknown link "cup"/],
  ['an unknown body to skip', { collision: { skip: [['tray', 'posts']] } }, /skip\[0\]\[1\].*"post"/],
  ['a link that hangs on nothing', withLink({ name: '__proto__' }), /links\[3\].*"__proto__" to "world"/],
  ['a name used twice', withLink({ name: 'tray' }), /links\[3\].name.*already a link named "tray"/],
  ['a link named world', withLink({ name: 'world' }), /links\[3\].name.*"world" field/],
  [
    'a variable named as a joint',
    { variables: [{ name: 'elbow', angle: true }] },
    /"elbow" is already taken/,
  ],
  ['a loop that cannot close', { loops: [farLoop] }, /loop "strut"/],
  [
    'a joint that cannot close its loop',
    { joints: [...example.joints, farJoint] },
    /loop that joint "pin" closes/,
  ],
  [
    'a start that is half a turn from its task',
    { start: [-0.9, 0.4, '0.5 + pi'] },
    /start.*the task on link "tray"/,
  ],
  [
    'a task that is upside down',
    { tasks: [{ link: 'tray', target: { rpy: ['pi', 0, 0] }, free: ['x', 'y', 'yaw'] }] },
    /the task on link "tray"/,
  ],
  ['a start in collision', { start: [0, 0.2, -0.2] }, /start.*link "(fore|tray)" touches "post"/],
  [
    'a goal in self-collision',
    { ...withJoint(1, { max: 3.1 }), goal: [0, 3.1, 3], world: [], tasks: [] },
    /goal.*"tray" touches link "upper"/,
  ],
  ['a slider without limits', withJoint(0, { type: 'prismatic' }), /"shoulder" needs "min" and "max"/],
  ['half a range', withJoint(0, { min: 0 }), /"shoulder" needs both/],
  ['an axis of zero', withJoint(0, { axis: [0, 0, 0] }), /joints\[0\].axis: must not be zero/],
  [
    'a joint that mimics itself',
    withJoint(2, { mimic: { joint: 'wrist' } }),
    /"wrist" ends up mimicking itself/,
  ],
  [
    'a gear that does not wrap',
    { ...withJoint(2, { mimic: { joint: 'shoulder', multiplier: 0.5 } }), start: [0, 0], goal: [0, 0] },
    /full turn of "shoulder"/,
  ],
  [
    'an unknown shape',
    { world: [{ type: 'cone', radius: 1 }] },
    /world\[0\].type: cannot be "cone".*cylinder/,
  ],
  ['a negative radius', { world: [{ type: 'sphere', radius: -1 }] }, /world\[0\].radius: must be above 0/],
  ['a rod without a length', { world: [{ type: 'capsule', radius: 1 }] }, /world\[0\]: a capsule needs/],
])('refuses %s', (_, changes, message) => {
  const load = () => loadProblem({ ...example, ...changes });
  expect(load).toThrow(InputError);
  expect(load).toThrow(message);
});
