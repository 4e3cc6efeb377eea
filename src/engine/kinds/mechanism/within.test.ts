import { describe, expect, it } from 'vitest';
import { poseLinks } from '../../../testing/mechanisms.ts';
import { frameOf, OFFSET_ARM, taskExcess } from '../../../testing/tasks.ts';
import { plan } from '../../index.ts';
import { gradient } from '../../formula/derivative.ts';
import { Random } from '../../math/random.ts';
import { loadProblem } from '../../run/load.ts';
import { lowerMechanism } from './lower.ts';

const ORDER = ['x', 'y', 'z', 'yaw', 'pitch', 'roll'];
const target = { xyz: [0.3, -1, 2], rpy: [0.4, -1.1, 2] };
/** A body on joints that are its six coordinates within the target. */
const BODY = {
  links: ORDER.map((name) => ({ name })),
  joints: ORDER.map((name, i) => ({
    ...{ name, parent: ORDER[i - 1] ?? 'world', child: name, origin: i ? {} : target },
    axis: [0, 1, 2].map((axis) => Number(axis === [0, 1, 2, 2, 1, 0][i])),
    ...(i < 3 && { type: 'prismatic', min: -9, max: 9 }),
  })),
};

describe.each([
  { within: { x: 0.5, y: [0.2, 0.9], z: 1, roll: 0.5, pitch: [-0.2, 0.7], yaw: [-3, 1] } },
  { within: { x: [0.3, 0.3], yaw: [0.2, 2] }, free: ['y'] },
  { within: { roll: [0.1, 0.8], pitch: 0.6 }, free: ['yaw'] },
  { within: { pitch: 0.9, yaw: 1 } },
  { within: { tilt: 0.8 }, free: ['yaw', 'x'] },
  { within: { tilt: 0.8, yaw: 1 } },
  { within: { tilt: [0.5, 1] } },
  { within: { tilt: 2 }, free: ['yaw'] },
  { within: { tilt: 0, z: 0.5 }, free: ['yaw'] },
])('%j', (leeway) => {
  const task = { link: 'roll', target, ...leeway };
  const { system } = lowerMechanism({ ...BODY, tasks: [task] });
  const place = system.readPlace({ tasks: [task] }, ['goals', 0]);
  const forms = [
    {
      ...system,
      bands: [...system.equations.map(({ node }) => ({ node, low: 0, high: 0 })), ...system.bands],
      data: [],
    },
    place,
  ];
  const random = new Random(3);

  it('holds exactly where the Euler angles say, as a task and at a place', () => {
    const verdicts = new Set();
    for (let trial = 0; trial < 150; trial++) {
      const isLoose = (name) =>
        name in leeway.within ||
        leeway.free?.includes(name) ||
        (leeway.within.tilt && /roll|pitch/.test(name));
      const state = ORDER.map((name) => {
        const reach = /roll|yaw/.test(name) && trial % 3 === 0 ? 3.1 : 1;
        if (name === 'x' && Array.isArray(leeway.within.x) && trial % 2) return leeway.within.x[0];
        return isLoose(name) || random.next() < 0.05
          ? random.between(-reach, reach) * (trial % 2 ? 0.6 : 1)
          : 0;
      });
      const expected = taskExcess(task, poseLinks(BODY, state).links.get('roll')) < 1e-9;
      verdicts.add(expected);
      for (const { bands, data } of forms) {
        const values = system.graph.evaluate(
          bands.map(({ node }) => node),
          [...state, ...data],
        );
        const holds = bands.every(({ low, high }, i) => values[i] > low - 1e-9 && values[i] < high + 1e-9);
        expect([state, holds]).toEqual([state, expected]);
      }
    }
    expect(verdicts.size).toBe(2);
  });

  it('has the gradients that differentiation gives', () => {
    const { graph } = system;
    const state = ORDER.map(() => random.between(-1, 1));
    for (const { bands, data, gradients } of forms) {
      const row = ({ inputs, entries }) => {
        const values = graph.evaluate(entries, [...state, ...data]);
        return ORDER.map((_, i) => values[inputs.indexOf(i)] ?? 0);
      };
      for (const { node } of bands)
        expect(row(gradients.get(node))).toEqual(
          row(gradient(graph, node)).map((value) => expect.closeTo(value, 8)),
        );
    }
  });
});

it.each([
  [{ x: -1 }, 'tasks[0].within.x: is a half-width'],
  [{ z: [2, 1] }, 'Did you mean [1, 2]?'],
  [{ tilt: 0.1, roll: 0.1 }, 'within.roll: cannot be given with "tilt"'],
])('refuses %j', (within, message) => {
  expect(() => lowerMechanism({ ...BODY, tasks: [{ link: 'roll', within }] })).toThrow(message);
});

it.each([
  { free: ['y', 'roll', 'pitch', 'yaw'], within: { x: 2.5e-4, z: 2.5e-4 } },
  { free: ['x', 'y', 'z', 'yaw'], within: { tilt: 0.05 } },
  { free: ['x', 'y', 'z', 'yaw'], within: { tilt: 1e-4 } },
])('plans an arm within %j', async (leeway) => {
  const start = [0.2, 1, -1.6, -0.9, -1.5, 0];
  const handAt = (state) => poseLinks(OFFSET_ARM, state).links.get('link6');
  const task = { link: 'link6', target: frameOf(handAt(start)), ...leeway };
  const end = { link: 'link6', target: [task.target, { xyz: [0, 0.4, 0] }] };
  const { path } = await plan(
    loadProblem({ ...OFFSET_ARM, start, tasks: [task], goals: [{ tasks: [end] }] }),
  );
  expect(Math.max(...path.map((state) => taskExcess(task, handAt(state))))).toBeLessThan(1e-5);
  expect(taskExcess(end, handAt(path.at(-1)))).toBeLessThan(1e-6);
});
