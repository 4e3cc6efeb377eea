import { describe, expect, it } from 'vitest';
import { load, plan, verify, withEnds } from '../../index.ts';

const TABLE = { name: 'table', type: 'box', size: [2, 2, 0.1], xyz: [0, 0, -0.05] };
const slide = (name, parent, child, axis, min) => ({
  name,
  type: 'prismatic',
  parent,
  child,
  axis,
  min,
  max: 1,
});

/** A cube of side 0.1 whose underside is at (x, z), above a table at z = 0. */
const gantry = (changes = {}) => ({
  kind: 'mechanism',
  links: [
    { name: 'carriage' },
    { name: 'part', shapes: [{ type: 'box', size: [0.1, 0.1, 0.1], xyz: [0, 0, 0.05] }] },
  ],
  joints: [slide('x', 'world', 'carriage', [1, 0, 0], -1), slide('z', 'carriage', 'part', [0, 0, 1], -0.1)],
  world: [TABLE],
  start: [-0.5, 0],
  goal: [0.5, 0],
  ...changes,
});

const densely = (path) =>
  path
    .slice(1)
    .flatMap((to, i) =>
      Array.from({ length: 20 }, (_, k) => to.map((x, j) => x + (k / 20) * (path[i][j] - x))),
    );

async function pathOf(file, planner = 'auto') {
  const { status, path } = await plan(load(file), {
    planner,
    seed: 1,
    iterations: planner.endsWith('star') ? 300 : undefined,
  });
  expect(status).toBe('solved');
  return densely(path);
}

describe('collision.margin', () => {
  const ball = { name: 'ball', type: 'sphere', radius: 0.2, xyz: [0, 0, 0.35] };
  const file = gantry({
    world: [TABLE, ball],
    start: [-0.5, 0.3],
    goal: [0.5, 0.3],
    collision: { margin: 0.04 },
  });
  const gapToBall = ([x, z]) =>
    Math.hypot(...[x, z - 0.3].map((offset) => Math.max(0, Math.abs(offset) - 0.05))) - 0.2;

  it.each(['auto', 'cbirrt', 'atlas-birrt-star'])('is kept along the whole motion by %s', async (planner) => {
    const path = await pathOf(file, planner);
    expect(Math.min(...path.map(gapToBall), ...path.map(([, z]) => z))).toBeGreaterThan(0.04);
  });

  it('is checked by the verifier, which names it', async () => {
    const close = await plan(load({ ...file, collision: {}, planner: { smooth: true } }));
    expect(verify(load(file), close.path!)).toMatchObject({ valid: false });
    expect(() => load({ ...file, start: [-0.5, 0.02] })).toThrow(
      /link "part" is within the margin of 0.04 of "table"/,
    );
  });
});

describe('a part that rests on a table', () => {
  it.each([
    ['auto', 0],
    ['auto', 0.02],
    ['atlas-rrt', 0.02],
    ['cbirrt', 0],
  ])('is lifted off it and set down by %s with a margin of %f', async (planner, margin) => {
    const path = await pathOf(gantry({ collision: { margin } }), planner);
    expect(Math.min(...path.map(([, z]) => z))).toBeGreaterThan(-1e-6);
    expect(Math.min(...path.filter(([x]) => Math.abs(x) < 0.4).map(([, z]) => z))).toBeGreaterThan(margin);
  });

  it('may be in it by what rounding explains, and no further', async () => {
    await pathOf(gantry({ start: [-0.5, -2e-5] }));
    expect(() => load(gantry({ start: [-0.5, -0.002] }))).toThrow(/link "part" touches "table"/);
  });

  it('may not slide along it, nor sink into it', () => {
    const problem = load(gantry());
    const sliding = Array.from({ length: 21 }, (_, i) => [-0.5 + i / 20, 0]);
    expect(verify(problem, sliding)).toMatchObject({ valid: false, waypoint: 1 });
    const lifting = load(gantry({ goal: [-0.5, 0.02], planner: { delta: 0.05 } }));
    const by = (z) =>
      verify(lifting, [
        [-0.5, 0],
        [-0.5, z],
        [-0.5, 0.02],
      ]);
    expect(by(1e-5)).toMatchObject({ valid: true });
    expect(by(-1e-5)).toMatchObject({ valid: false, waypoint: 1 });
  });

  it('leaves no licence behind for other ends', async () => {
    const lifted = withEnds(load(gantry()), [-0.5, 0.04], [-0.5, 0.03]);
    const dipping = (z) =>
      verify(lifted, [
        [-0.5, 0.04],
        [-0.5, z],
        [-0.5, 0.03],
      ]).valid;
    expect([dipping(0.001), dipping(0)]).toEqual([true, false]);
  });

  it('is set down by an arm at a goal that is a pose', async () => {
    const turn = (name, parent, x) => ({
      name,
      parent,
      child: name,
      axis: [0, -1, 0],
      origin: { xyz: [x, 0, x ? 0 : 0.3] },
    });
    const path = await pathOf({
      ...gantry({ collision: { margin: 0.01 }, start: [1, -1, 0], goal: undefined }),
      links: [{ name: 'a' }, { name: 'b' }, { name: 'c', shapes: gantry().links[1].shapes }],
      joints: [turn('a', 'world', 0), turn('b', 'a', 0.4), turn('c', 'b', 0.4)],
      goals: [{ tasks: [{ link: 'c', target: { xyz: [0.6, 0, 0] } }] }],
    });
    const lowestCorner = ([a, b, c]) =>
      0.3 + 0.4 * Math.sin(a) + 0.4 * Math.sin(a + b) - 0.05 * Math.abs(Math.sin(a + b + c));
    expect(lowestCorner(path.at(-20))).toBeCloseTo(0, 4);
    expect(Math.min(...path.map(lowestCorner))).toBeGreaterThan(-3e-5);
  });
});
