import { expect, it } from 'vitest';
import { loadMachine, parallelogram } from '../../../../testing/machines.ts';

/** A slider of 1 kg that 1 N pushes for a second, so x = t²/2. */
function slider(joint = {}, more = {}) {
  return loadMachine({
    links: [{ name: 'block', mass: 1, shapes: [{ type: 'sphere', radius: 0.001 }] }],
    joints: [
      { name: 'x', type: 'prismatic', parent: 'world', child: 'block', min: -3, max: 3, torque: 1, ...joint },
    ],
    dynamics: { goalRates: [1] },
    start: [0],
    goal: [0.5],
    ...more,
  });
}

function push(steps = 20) {
  const times = Float64Array.from({ length: steps + 1 }, (_, i) => i / steps);
  const points = Float64Array.from([...times].flatMap((t) => [(t * t) / 2, t]));
  return { points, times, actions: new Float64Array(steps).fill(1) };
}

const problem = slider();

it('accepts a motion known in closed form', () => {
  expect(problem.verify(push(), {})).toBeNull();
});

it.each([
  ['a row that is off', ({ points }) => (points[20] += 1e-4), 10, /where the torques lead/],
  ['a torque that is off', ({ actions }) => (actions[4] = 0.99), 5, /where the torques lead/],
  ['a time that is off', ({ times }) => (times[7] += 1e-3), 7, /where the torques lead/],
  ['time that stands still', ({ times }) => (times[3] = times[2]), 3, /later/],
  ['a torque over its limit', ({ actions }) => (actions[0] = 1.001), 1, /too much torque at "x"/],
  ['a number that is none', ({ points }) => (points[9] = NaN), 4, /finite/],
  ['another start', ({ points }) => (points[1] = 1e-3), 0, /not the start/],
  ['missing torques', (motion) => delete motion.actions, 0, /a torque per motor/],
])('finds %s', (_, spoil, waypoint, reason) => {
  const motion = push();
  spoil(motion);
  expect(problem.verify(motion, {})).toEqual({ waypoint, reason: expect.stringMatching(reason) });
});

it("holds a motion to the run's torque limit, not the file's", () => {
  expect(problem.verify(push(), { torque: 0.9 }).reason).toMatch(/too much torque/);
});

it('finds a jump that is cut into many tiny steps', () => {
  const times = Float64Array.from({ length: 1e5 }, (_, i) => i * 1e-9);
  const points = Float64Array.from([...times].flatMap((t) => [5e3 * t, 0]));
  expect(problem.verify({ points, times, actions: new Float64Array(1e5 - 1) }, {}).waypoint).toBe(1);
});

it.each([
  ['another goal', { goal: [0.6] }, /not the goal/],
  ['a thin box between two rows', { obstacles: [{ box: { x: [0.3, 0.3001] } }] }, /through an obstacle/],
  [
    'a thin wall between two rows',
    { world: [{ type: 'box', size: [1e-4, 1, 1], xyz: [0.3, 0, 0] }] },
    /through an obstacle/,
  ],
  ['a row in a wall', { world: [{ type: 'box', size: [0.1, 1, 1], xyz: [0.3, 0, 0] }] }, /collision/],
  ['a broken rate limit', { dynamics: { rateLimit: 0.7 } }, /rate limit of "x"/],
])('finds %s', (_, more, reason) => {
  expect(slider({}, more).verify(push(), {}).reason).toMatch(reason);
});

it('finds a row past a joint limit', () => {
  expect(slider({ max: 0.4 }, { goal: [0.3] }).verify(push(), {}).reason).toMatch(/limits of "x"/);
});

it('accepts a step of any length', () => {
  expect(problem.verify(push(1), {})).toBeNull();
});

/** One step out to x = 2 and back, whose rows are both at 0. */
const thereAndBack = {
  points: Float64Array.of(0, 2, 0, -2),
  times: Float64Array.of(0, 4),
  actions: Float64Array.of(-1),
};

it.each([
  ['a limit', (x) => [{ max: x }], /passing a limit of "x"/],
  ['a box', (x) => [{}, { obstacles: [{ box: { x: [x, x + 1e-12] } }] }], /obstacle/],
  ['a condition', (x) => [{}, { obstacles: [{ where: `abs(x - ${x}) < 1e-12` }] }], /obstacle/],
  ['an inequality', (x) => [{}, { constraints: [`x <= ${x}`] }], /obstacle/],
  [
    'a wall',
    (x) => [{}, { world: [{ type: 'box', size: [2e-9, 1, 1], xyz: [x + 0.001, 0, 0] }] }],
    /obstacle/,
  ],
])('tells whether a step that turns back reaches %s', (_, at, reason) => {
  const verdict = (x) => {
    const [joint, more] = at(x);
    const dynamics = { startRates: [2], goalRates: [-2] };
    return slider(joint, { dynamics, goal: [0], ...more }).verify(thereAndBack, {});
  };
  expect(verdict(2 - 1e-5).reason).toMatch(reason);
  expect(verdict(2 + 1e-5)).toBeNull();
});

it('finds a rate that peaks between two rows', () => {
  // On a spring, x = −cos t for half a period.
  const swing = { points: Float64Array.of(-1, 0, 1, 0), times: Float64Array.of(0, Math.PI) };
  const verdict = (rateLimit) =>
    slider({ stiffness: 1, rateLimit }, { dynamics: {}, start: [-1], goal: [1] }).verify(
      { ...swing, actions: Float64Array.of(0) },
      {},
    );
  expect(verdict(1 - 1e-7).reason).toMatch(/breaking the rate limit of "x"/);
  expect(verdict(1 + 1e-7)).toBeNull();
});

it('lets a motion end on a limit that integrating overshoots by a hair', () => {
  const motion = { points: Float64Array.of(0, 1, 0.5, 0), times: Float64Array.of(0, 1) };
  const braking = slider({ max: 0.5 }, { dynamics: { startRates: [1] } });
  expect(braking.verify({ ...motion, actions: Float64Array.of(-1 + 1e-7) }, {})).toBeNull();
});

it.each([2, 8])('finds a loop that opens in coordinate %i', (coordinate) => {
  const linkage = loadMachine(parallelogram());
  const points = Float64Array.from([...linkage.start, ...linkage.start.with(coordinate, 1e-6)]);
  const motion = { points, times: Float64Array.of(0, 1), actions: Float64Array.of(0) };
  expect(linkage.verify(motion, {}).reason).toMatch(/off the state manifold/);
});
