import { describe, expect, it, vi } from 'vitest';
import { poseLinks } from '../../../testing/mechanisms.ts';
import { frameOf, OFFSET_ARM, taskExcess } from '../../../testing/tasks.ts';
import { load, plan, verify, withEnds, withPlaces } from '../../index.ts';
import { Random } from '../../math/random.ts';
import { reachOf } from '../../run/with-places.ts';

const handAt = (state) => poseLinks(OFFSET_ARM, state).links.get('link6');
const poseAt = (state) => ({ link: 'link6', target: frameOf(handAt(state)) });
const HOME = [0.2, 1, -1.6, -0.9, -1.5, 0];
const arm = (fields) => load({ ...OFFSET_ARM, start: HOME, ...fields });
const sphere = (fields) =>
  load({
    variables: [...'xyz'].map((name) => ({ name, min: -2, max: 2 })),
    constraints: ['x^2 + y^2 + z^2 = 1'],
    start: [0, 0, -1],
    ...fields,
  });

describe('inverse kinematics', () => {
  const problem = arm({ goal: HOME });

  it('finds all eight branches of an arm with an offset wrist', () => {
    const task = poseAt(HOME);
    const solutions = reachOf(problem, { tasks: [task] }).solutions(problem.start);
    expect(solutions).toHaveLength(8);
    expect(Array.from(solutions[0])).toEqual(HOME.map((value) => expect.closeTo(value, 8)));
    for (const state of solutions) expect(taskExcess(task, handAt(state))).toBeLessThan(1e-8);
  });

  it('reaches any pose that the arm can take, the near way round, with one compilation', () => {
    const random = new Random(4);
    withPlaces(problem, HOME, { goals: [{ tasks: [poseAt(HOME)] }] });
    const compile = vi.spyOn(WebAssembly, 'Module');
    const nodes = problem.system.graph.nodes.length;
    for (let trial = 0; trial < 12; trial++) {
      const [start, task] = [
        HOME.map(() => random.between(-3, 3)),
        poseAt(HOME.map(() => random.between(-6, 6))),
      ];
      const { goal } = withPlaces(problem, start, { goals: [{ tasks: [task] }] });
      expect(taskExcess(task, handAt(goal))).toBeLessThan(1e-6);
      expect(Math.max(...goal.map((value, i) => Math.abs(value - start[i])))).toBeLessThanOrEqual(Math.PI);
    }
    expect([compile.mock.calls.length, problem.system.graph.nodes.length]).toEqual([0, nodes]);
    compile.mockRestore();
  });

  it('keeps the constraints where the place is out of reach, and says by how much', () => {
    const { state, miss } = reachOf(sphere({ goal: [1, 0, 0] }), { constraints: ['z >= 1.5'] }).from(
      Float64Array.of(1, 0, 0),
    );
    expect(Math.hypot(...state)).toBeCloseTo(1, 6);
    expect(miss).toMatch(/^constraint "z >= 1.5" by 0\.5(0\d)?$/);
  });

  it('leaves alone the joints that a goal does not name', () => {
    expect(Array.from(arm({ goals: [{ state: { q2: 0.5 } }] }).goal)).toEqual(HOME.with(1, 0.5));
  });

  it('accepts a rounded target that two joints cannot meet exactly', () => {
    const { goal } = load({
      kind: 'mechanism',
      links: [{ name: 'a' }, { name: 'b' }],
      joints: [
        { name: 'p', parent: 'world', child: 'a', dh: { a: 1 } },
        { name: 'q', parent: 'a', child: 'b', dh: { a: 1, alpha: 'pi' } },
      ],
      start: [0.1, 1],
      goals: [{ tasks: [{ link: 'b', target: { xyz: [1, 1, 0], rpy: [3.1416, 0, 1.5708] } }] }],
    });
    expect(Array.from(goal)).toEqual([expect.closeTo(0, 4), expect.closeTo(Math.PI / 2, 4)]);
  });

  it('takes its step from the query where the bounds are far wider', () => {
    const variables = [...'xyz'].map((name) => ({ name, min: -1e6, max: 1e6 }));
    const { delta, goal } = sphere({ variables, goals: [{ constraints: ['z = 0.5'] }] });
    expect([delta, goal[2]]).toEqual([0.05, expect.closeTo(0.5, 8)]);
  });
});

describe('a place that cannot be used', () => {
  const far = { tasks: [{ link: 'link6', target: { xyz: [3, 0, 0.15] }, free: ['roll', 'pitch', 'yaw'] }] };

  it('says how close it came', () => {
    // The hand is at most hypot(0.45 + 0.4 + 0.1·√2, 0.12) = 1.0 or so from the shoulder, which is 3 from the target.
    expect(() => arm({ goals: [far] })).toThrow(
      /^goals\[0\]: .*misses the task on link "link6" by (2|1\.9\d|2\.0\d) in position/,
    );
  });

  it('says what it collides with', () => {
    const links = OFFSET_ARM.links.with(5, { name: 'link6', shapes: [{ type: 'sphere', radius: 0.02 }] });
    const task = poseAt(HOME.with(0, 1.5));
    const world = [{ name: 'crate', type: 'box', size: [0.1, 0.1, 0.1], xyz: task.target.xyz }];
    expect(() => arm({ links, world, via: [{ tasks: [task] }], goal: HOME })).toThrow(
      /^via\[0\]: .*"link6" touches "crate"/,
    );
  });

  it('is only noted while another goal will do', () => {
    const { notes } = arm({ goals: [{ name: 'far away', ...far }, { state: { q1: 1 } }] });
    expect(notes).toEqual([expect.stringMatching(/^goals\[0\] \("far away"\) was not reached/)]);
  });

  it.each([
    [{}, 'goal: is missing'],
    [{ goals: [] }, 'goals: needs at least one place'],
    [{ goal: [1, 0, 0], goals: [{ state: { x: 1 } }] }, 'Keep one of the two'],
    [{ goals: [{}] }, 'goals[0]: asks for nothing'],
    [{ goals: [{ state: { w: 1 } }] }, 'there is no variable "w"'],
    [{ goals: [{ state: { x: 3 } }] }, 'x = 3 is not within -2 to 2'],
    [{ goals: [{ state: { x: 1.5 } }] }, 'misses the value of x by 0.5'],
    [{ goals: [{ constraints: ['z >'] }] }, 'goals[0].constraints[0]'],
    [{ goals: [{ state: { z: 1 } }], obstacles: ['z > 0.5'] }, 'inside obstacle "z > 0.5"'],
  ])('%j is refused', (fields, message) => {
    expect(() => sphere(fields)).toThrow(message);
  });
});

describe('verify', () => {
  const meridian = (to) =>
    Array.from({ length: 81 }, (_, i) => [Math.sin((to * i) / 80), 0, -Math.cos((to * i) / 80)]);
  const cap = { constraints: ['z >= 0.9'] };

  it('takes any end within a goal, and no other', () => {
    const problem = sphere({ goals: [{ state: [0, 1, 0] }, cap] });
    expect([2.7, 3.1].map((angle) => verify(problem, meridian(angle)).valid)).toEqual([true, true]);
    expect(verify(problem, meridian(2.68)).reason).toMatch(
      /ends at no goal: for goals\[1\], it misses constraint "z >= 0.9" by 0.004/,
    );
  });

  it('wants each via point at a waypoint, in order', () => {
    const [low, equator] = [{ constraints: ['-0.6 <= z <= -0.5'] }, { state: { z: 0 } }];
    const reasonFor = (via, angle) => verify(sphere({ via, goals: [cap] }), meridian(angle)).reason;
    expect(reasonFor([low, equator], Math.PI)).toBeUndefined();
    expect(reasonFor([equator, low], Math.PI)).toMatch(/no waypoint after via\[0\] is at via\[1\]/);
    expect(reasonFor([low, equator], 3.1)).toMatch(
      /the closest, waypoint 41, misses the value of z by 0.018/,
    );
  });
});

it('withPlaces and withEnds give results that load again to the same task', async () => {
  const first = sphere({ goal: [1, 0, 0] });
  const second = withPlaces(first, [0, 1, 0], {
    via: [{ state: { z: '1/2' } }],
    goals: [{ constraints: ['x <= -0.9'] }],
  });
  for (const problem of [second, withEnds(second, [0, 1, 0], [0, -1, 0])]) {
    const result = await plan(problem);
    expect(result.problem.via).toEqual([{ state: { z: 0.5 } }]);
    expect(verify(load(result), result).valid).toBe(true);
    expect(verify(first, result).valid).toBe(false);
  }
  expect(() => withPlaces(first, first.start, { gaols: [] })).toThrow('Did you mean "goals"');
});
