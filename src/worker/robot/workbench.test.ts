import { describe, expect, it } from 'vitest';
import { composePoses, invertPose, poseFrom } from '../../engine/math/pose.ts';
import { loadProblem } from '../../engine/run/load.ts';
import { Run } from '../../engine/run/run.ts';
import { ARM, LINKAGE } from '../../store/robot/starters.ts';
import { galleryFile } from '../../testing/gallery.ts';
import { handOf } from '../../testing/starter-arm.ts';
import { documentOf } from '../open.ts';
import { applied } from './fitting.ts';
import { withChanges } from './quick.ts';
import { Workbench } from './workbench.ts';

function bench(file) {
  const workbench = new Workbench();
  const problem = loadProblem(file);
  const rig = workbench.show(problem);
  const stop = (name) => rig.stops.find((each) => each.name === name);
  const pose = (aim, name = 'Goal', from = stop(name).state) => workbench.pose({ stop: name, from, aim });
  const answer = (recipe, typed = file) =>
    workbench.make(
      recipe,
      () => typed,
      async (changed) => loadProblem(changed),
    );
  const make = async (recipe, typed = file) => {
    const { edits, failure } = await answer(recipe, typed);
    expect(failure).toBeUndefined();
    return applied(typed, edits);
  };
  return { rig, problem, stop, pose, answer, make };
}

function plan(file) {
  const run = new Run(loadProblem(file), { timeLimit: 30 });
  run.advance();
  expect(run.result().status).toBe('solved');
  return run.result().path;
}

const near = (values, digits = 4) => [...values].map((value) => expect.closeTo(value, digits));
const shifted = (pose, by) => composePoses(poseFrom(by), pose);
const tips = ([a, b, c, d]) =>
  [
    [-0.2, a, b],
    [0.2, c, d],
  ].map(([x, p, q]) => [
    x + 0.5 * Math.cos(p) + 0.7 * Math.cos(p + q),
    0.5 * Math.sin(p) + 0.7 * Math.sin(p + q),
  ]);

describe('pulling a stop', () => {
  const arm = bench(ARM);
  const hand = handOf(ARM.goal);

  it('moves and turns the hand to the pose, and writes the joints', () => {
    const pose = composePoses(shifted(hand, [-0.05, 0.02, 0.1]), poseFrom(undefined, [0.3, 0, 0.2]));
    const { verdict, edits } = arm.pose({ type: 'hand', pose });
    expect(verdict).toBe('reached');
    expect(handOf(applied(ARM, edits).goal)).toEqual(near(pose));
  });

  it('says how far out of reach a pose is', () => {
    const { verdict, remark, state } = arm.pose({ type: 'hand', pose: shifted(hand, [0, 2, 0.5]) });
    const gap = Math.hypot(
      ...handOf(state)
        .slice(9)
        .map((value, i) => value - hand[9 + i] - [0, 2, 0.5][i]),
    );
    expect(verdict).toBe('unreachable');
    expect(Number(/by ([\d.]+)/.exec(remark)[1])).toBeCloseTo(gap, 1);
  });

  it('names the bodies that touch, and writes nothing', () => {
    const { verdict, remark, edits, touching } = arm.pose({ type: 'dial', variable: 0, value: 0 });
    expect({ verdict, edits }).toEqual({ verdict: 'blocked', edits: [] });
    expect(remark).toMatch(/"hand" touches "wall"/);
    expect(touching.map(({ field }) => field.slice(0, 2))).toEqual([
      ['links', 6],
      ['world', 1],
    ]);
  });

  it('steps round the other solutions of one pose, and comes back', () => {
    const seen = [ARM.goal];
    do seen.push(arm.pose({ type: 'other solution' }, 'Goal', seen.at(-1)).state);
    while (seen.length < 20 && String(seen.at(-1)) !== String(ARM.goal));
    expect(seen.length).toBeGreaterThan(3);
    expect(seen.at(-1)).toEqual(ARM.goal);
    for (const state of seen) expect(handOf(state)).toEqual(near(hand));
    // None is another with a whole turn added.
    const postures = seen.map((state) =>
      String(state.map((q) => [Math.cos(q), Math.sin(q)].map((x) => Math.round(5 * x) + 0))),
    );
    expect(new Set(postures).size).toBe(seen.length - 1);
  });

  it('leaves a free base alone, until the arm cannot reach without it', () => {
    const [mount, ...others] = ARM.joints;
    const [start, goal] = [ARM.start, ARM.goal].map((state) => [0, 0, 0, ...state]);
    const { pose } = bench({
      ...ARM,
      joints: [{ ...mount, type: 'planar' }, ...others],
      world: [],
      start,
      goal,
    });
    const nearby = pose({ type: 'hand', pose: shifted(hand, [-0.05, 0.05, 0.1]) });
    expect([nearby.verdict, nearby.state.slice(0, 3)]).toEqual(['reached', [0, 0, 0]]);
    const far = pose({ type: 'hand', pose: shifted(hand, [0.8, 0, 0]) });
    expect([far.verdict, far.state[0] > 0.3]).toEqual(['reached', true]);
  });

  it('keeps a loop closed under a slider, and stops where it cannot close', () => {
    const { state, verdict } = bench(LINKAGE).pose({ type: 'dial', variable: 0, value: 0.9 });
    expect([verdict, state[0]]).toEqual(['reached', 0.9]);
    expect(tips(state)[0]).toEqual(near(tips(state)[1]));

    const pinned = {
      ...LINKAGE,
      world: [],
      start: LINKAGE.goal,
      constraints: [`right_motor = ${LINKAGE.goal[2]}`],
    };
    const stuck = bench(pinned).pose({ type: 'dial', variable: 3, value: 0 });
    expect(stuck.verdict).toBe('unreachable');
    expect(tips(stuck.state)[0]).toEqual(near(tips(stuck.state)[1]));
  });

  it('offers a planar linkage only the axes of its plane, and follows a slanting line of sight', () => {
    const { rig, stop, pose } = bench(LINKAGE);
    expect(rig.freedom).toEqual(['x', 'y', 'yaw']);
    const { state, verdict } = pose({
      type: 'hand',
      pose: shifted(stop('Goal').hand, [0, -0.04, 0.08]),
      sight: [0, 0.6, 0.8],
    });
    expect(verdict).toBe('reached');
    expect(tips(state)[0]).toEqual(near([0.42, 0.8]));
  });

  it('moves the target of a goal that is given as a position', async () => {
    const file = await arm.make({ type: 'give', stop: 'Goal', given: 'position' });
    const { stop, pose } = bench(file);
    expect([file.goal, stop('Goal').given]).toEqual([undefined, 'position']);
    const { edits } = pose({ type: 'hand', pose: shifted(stop('Goal').hand, [0, 0, 0.1]) });
    expect(handOf(plan(applied(file, edits)).at(-1)).slice(9)).toEqual(
      near(shifted(hand, [0, 0, 0.1]).slice(9)),
    );
  });
});

describe('recipes', () => {
  const tilted = { ...ARM, start: ARM.start.with(4, 0.9), goal: [0.7, 0.5, 1.3, 0.4, 0.9, 0] };
  const open = { ...tilted, world: ARM.world.slice(0, 1) };
  const links = ['hand', 'hand'];

  it('keeps a held object upright, though both ends were tilted', async () => {
    const holding = await bench(tilted).make({ type: 'hold' });
    const file = await bench(holding).make({
      type: 'constrain',
      template: 'upright',
      links: ['object', 'hand'],
    });
    for (const row of plan(file)) expect(Math.acos(-handOf(row)[8])).toBeLessThan((5.01 * Math.PI) / 180);
    expect(handOf(file.goal).slice(9)).toEqual(near(handOf(tilted.goal).slice(9)));
  });

  it('keeps the hand on the plane and on the line', async () => {
    const [from, to] = [open.start, open.goal].map((state) => handOf(state).slice(9));
    const level = await bench(open).make({ type: 'constrain', template: 'plane', links });
    for (const row of plan(level)) expect(Math.abs(handOf(row)[11] - from[2])).toBeLessThan(1.01e-3);
    for (const row of plan(await bench(open).make({ type: 'constrain', template: 'line', links }))) {
      const legs = [from, to].map((end) => Math.hypot(...end.map((value, i) => value - handOf(row)[9 + i])));
      expect(legs[0] + legs[1] - Math.hypot(...from.map((value, i) => value - to[i]))).toBeLessThan(3e-3);
    }
  });

  it('gives two hands the same grip at the goal as at the start', async () => {
    const apart = { ...LINKAGE, world: [], loops: [], collision: { self: false }, goal: [2.2, -1, 1.6, 1.3] };
    const file = await bench(apart).make({
      type: 'constrain',
      template: 'both hands',
      links: ['left rod', 'right rod'],
    });
    const grip = (state) => {
      const [left, right] = tips(state).map((tip, i) =>
        poseFrom([...tip, 0], [0, 0, state[2 * i] + state[2 * i + 1]]),
      );
      return composePoses(invertPose(left), right);
    };
    expect(grip(file.goal)).toEqual(near(grip(file.start)));
    expect(file.goal).not.toEqual(near(file.start, 2));
  });

  it('holds the joints that cease to move where the start has them', async () => {
    const via = await bench(open).make({ type: 'add via' });
    const file = await bench(via).make({ type: 'move', joints: ['waist', 'shoulder', 'elbow'] });
    expect(loadProblem(file).held).toEqual({ twist: 0, bend: 0.9, spin: 0 });
    expect(plan(file).at(-1)).toEqual(near(open.goal.slice(0, 3)));
    expect(bench(file).rig.dials.map(({ variable }) => variable)).toEqual([
      0,
      1,
      2,
      { held: 0 },
      { held: 0.9 },
      { held: 0 },
    ]);
  });

  it('takes a floating base for one joint, which can be held', async () => {
    const [mount, ...others] = ARM.joints;
    const [start, goal] = [ARM.start, ARM.goal].map((state) => [0, 0, 0.1, 0, 0, 0, ...state]);
    const floating = { ...ARM, joints: [{ ...mount, type: 'floating' }, ...others], world: [], start, goal };
    const { rig, make } = bench(floating);
    const joints = [...new Set(rig.dials.map(({ joint }) => joint))];
    expect(joints).toEqual(ARM.joints.map(({ name }) => name));
    const held = loadProblem(await make({ type: 'move', joints: joints.slice(1) }));
    expect([held.variables.length, held.held['mount.z']]).toEqual([6, 0.1]);
  });

  it('moves a start and a goal out of new obstacles', async () => {
    const balls = [ARM.start, ARM.goal].map((state) => ({
      type: 'sphere',
      radius: 0.04,
      xyz: handOf(state).slice(9),
    }));
    const refused = { ...ARM, world: [...ARM.world, ...balls] };
    expect(() => loadProblem(refused)).toThrow(/touches/);
    plan(await bench(ARM).make({ type: 'refit' }, refused));
  });

  it('says why a change cannot be made', async () => {
    const { answer } = bench({ ...ARM, goal: ARM.start });
    expect((await answer({ type: 'constrain', template: 'line', links })).failure).toMatch(/no line/);
    expect((await answer({ type: 'move', joints: [] })).failure).toMatch(/At least one/);
  });
});

describe('a drag', () => {
  const text = (file) => JSON.stringify(file);
  const cup = galleryFile('cup-shelves');
  const shown = documentOf(text(cup), loadProblem(cup));

  it('compiles nothing for other stops or another world, and all else is loaded anew', () => {
    const moved = withChanges(text({ ...cup, goal: cup.start, via: [{ state: cup.goal }] }), shown);
    expect(moved.manifold.kernel.module).toBe(shown.viewed.problem.manifold.kernel.module);
    expect([...moved.goal]).toEqual(near(cup.start));
    const cleared = withChanges(text({ ...cup, world: cup.world.slice(-1) }), shown);
    expect(cleared.manifold.kernel.module).toBe(shown.viewed.problem.manifold.kernel.module);
    expect(cleared.scenery.solids.filter(({ frame }) => frame < 0)).toHaveLength(1);
    expect(withChanges(text({ ...cup, tasks: [] }), shown)).toBeNull();
  });
});
