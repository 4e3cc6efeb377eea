import { describe, expect, it } from 'vitest';
import { loadGallery } from '../../../../testing/gallery.ts';
import {
  doublePendulum,
  hinge,
  linkAt,
  loadMachine,
  parallelogram,
  pendulum,
  rod,
} from '../../../../testing/machines.ts';
import { InputError } from '../../../input/error.ts';
import { loadProblem } from '../../../run/load.ts';
import { torqueLimits } from './model.ts';

const expectNear = (found, expected, digits) =>
  expected.forEach((value, i) => expect(found[i]).toBeCloseTo(value, digits));

describe('the gallery', () => {
  it.each([
    ['four-bar', 4, 2, [-0.25, 0, -1.253939], [-0.25, 0, 0.9]],
    ['five-bar', 5, 4, [1.354372, 0.607472, 0], [-0.2364, 0.605038, 0]],
    ['delta-robot', 15, 6, [-0.407015, -0.117848, -0.939547], [0.391441, 0.169167, -0.941069]],
  ])(
    '%s has the published sizes and carries its load between the published places',
    (id, joints, dimension, from, to) => {
      const problem = loadGallery(id);
      const load = (state, seconds = 0) =>
        linkAt(problem, state, problem.scenery.trace.frame, seconds).place();
      expect([problem.variables.length, problem.dimension, problem.notes]).toEqual([
        2 * joints,
        dimension,
        [],
      ]);
      expectNear(load(problem.start).to1DArray(), from, 5);
      expectNear(load(problem.goal).to1DArray(), to, 5);
      const velocity = load(problem.start, 1e-7).sub(load(problem.start)).div(1e-7).to1DArray();
      expectNear(velocity, id === 'delta-robot' ? [0.911335, -2.072863, -0.066843] : [0, 0, 0], 4);
    },
  );
});

describe('rates at the ends', () => {
  const withRates = (startRates) => loadMachine({ ...parallelogram(), dynamics: { startRates } });

  it('follow from the few that are named', () => {
    expectNear(withRates({ top1: 2 }).start.slice(6), [2, -2, 2, -2, 2, -2], 9);
  });

  it('are mended, with a note, when they are rounded', () => {
    expect(withRates([2, -2, 2.01, -2, 2, -2]).notes).toEqual([
      expect.stringMatching(/start rates were changed/),
    ]);
  });

  it('survive a change of ends and a reload', () => {
    const moved = loadMachine(pendulum()).withEnds([0.5, 1], [2]);
    for (const { start, goal } of [moved, loadProblem(moved.file)])
      expect([...start, ...goal]).toEqual([0.5, 1, 2, 0]);
  });
});

it('scales weaker motors with the torque setting', () => {
  const { motors } = loadMachine(doublePendulum({ torque: 10 }, { torque: 5 }));
  expect([...torqueLimits(motors, { torque: 4 })]).toEqual([4, 2]);
});

it("gives a rate a name that is not a joint's", () => {
  const { variables } = loadMachine(doublePendulum({ torque: 1 }, { name: 'shoulder_rate' }));
  expect(new Set(variables.map(({ name }) => name)).size).toBe(4);
});

const spring = (from, to, restLength = 0) => ({
  ...pendulum(),
  dynamics: { springs: [{ from, to, stiffness: 1, restLength }] },
});
const locked = { ...pendulum(), constraints: ['swing = 0'], goal: [0] };
const fixedMotor = {
  ...pendulum(),
  links: [rod('bob'), rod('tag')],
  joints: [
    hinge('swing', 'world', 'bob'),
    hinge('glue', 'bob', 'tag', { type: 'fixed', axis: undefined, torque: 1 }),
  ],
};

it.each([
  ['no motor', pendulum(1, { torque: undefined }), /^joints.*none has a motor/],
  ['a motor on a fixed joint', fixedMotor, /^joints\[1\]\.torque.*fixed/],
  [
    'a joint that moves no mass',
    { ...doublePendulum({ torque: 1 }, {}), links: [rod('upper'), { name: 'lower' }] },
    /^joints\[1\].*"elbow".*mass/,
  ],
  [
    'an impossible inertia',
    { ...pendulum(), links: [{ name: 'bob', inertia: [1, 1, 1, 2, 0, 0] }] },
    /^links\[0\]\.inertia.*negative/,
  ],
  [
    'an inertia of four numbers',
    { ...pendulum(), links: [{ name: 'bob', inertia: [1, 1, 1, 0] }] },
    /^links\[0\]\.inertia.*xx/,
  ],
  [
    'a motor on a ball joint',
    { ...pendulum(1, { type: 'ball', axis: undefined }), start: [0, 0, 0], goal: [1, 0, 0] },
    /^joints\[0\]\.torque.*ball/,
  ],
  ['a spring on a joint that wraps', pendulum(1, { stiffness: 1 }), /^joints\[0\]\.stiffness.*wrap/],
  ['a spring on an unknown link', spring({}, { link: 'bop' }), /^dynamics\.springs\[0\]\.to\.link.*"bob"/],
  ['a spring within one link', spring({}, { link: 'world' }), /^dynamics\.springs\[0\].*both ends/],
  [
    'a spring squeezed to a point',
    spring({ xyz: [0, 0, -1] }, { link: 'bob', xyz: [0, 0, -1] }, 1),
    /^start.*no solution/,
  ],
  [
    'rates that tear a loop',
    { ...parallelogram(), dynamics: { goalRates: { top0: 1, top1: -1 } } },
    /^dynamics\.goalRates.*only 1/,
  ],
  [
    'a start over a rate limit',
    { ...pendulum(), dynamics: { rateLimit: 1, startRates: [2] } },
    /^dynamics\.startRates.*"swing"/,
  ],
  ['a mechanism that cannot move', locked, /no way to move/],
])('refuses %s', (_, file, message) => {
  expect(() => loadMachine(file)).toThrow(InputError);
  expect(() => loadMachine(file)).toThrow(message);
});
