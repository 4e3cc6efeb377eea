import { afterEach, describe, expect, it, vi } from 'vitest';
import { POSE_SIZE } from '../math/pose.ts';
import { loadProblem } from './load.ts';
import { Run } from './run.ts';
import { replaceWorld } from './with-world.ts';

const post = (angle, more = {}) => ({
  type: 'sphere',
  radius: 0.2,
  xyz: [2 * Math.cos(angle), 2 * Math.sin(angle), 0],
  ...more,
});
const rod = [{ type: 'capsule', radius: 0.05, from: [0, 0, 0], to: [1, 0, 0] }];
const arm = (fields) =>
  loadProblem({
    kind: 'mechanism',
    links: ['upper', 'lower'].map((name) => ({ name, shapes: rod })),
    joints: [
      { name: 'shoulder', parent: 'world', child: 'upper', axis: [0, 0, 1], min: -2, max: 2 },
      {
        name: 'elbow',
        parent: 'upper',
        child: 'lower',
        origin: { xyz: [1, 0, 0] },
        axis: [0, 0, 1],
        min: -2,
        max: 2,
      },
    ],
    start: [-1, 0],
    goal: [1, 0],
    ...fields,
  });

function solve(problem, planner = 'auto') {
  const run = new Run(problem, { planner });
  run.advance();
  return run;
}

afterEach(() => vi.restoreAllMocks());

describe('another world', () => {
  it.each(['auto', 'atlas-rrt'])('is planned in by %s, and leaves the first problem as it was', (planner) => {
    const open = arm({ world: [post(3)] });
    const straight = solve(open).best.trajectory;
    const blocked = replaceWorld(open, [post(0)]);
    expect(blocked.verify(straight, {})?.reason).toMatch(/link "lower" touches the shape world\[0\]/);
    expect(open.verify(straight, {})).toBeNull();

    const run = solve(blocked, planner);
    expect(run.best.cost).toBeGreaterThan(2.2);
    expect(loadProblem(run.result()).verify(run.best.trajectory, {})).toBeNull();
    expect(solve(open).best.cost).toBeCloseTo(2);
  });

  it('compiles nothing and takes no memory of its own', () => {
    const problem = arm({ world: [post(3)] });
    solve(problem, 'cbirrt');
    const made = (['Module', 'Instance', 'Memory'] as const).map((type) => vi.spyOn(WebAssembly, type));
    expect(solve(replaceWorld(problem, [post(0), post(2)]), 'cbirrt').status).toBe('solved');
    for (const spy of made) expect(spy).not.toHaveBeenCalled();
  });

  it('can be the first that anything collides with, or be empty', () => {
    const blocked = replaceWorld(arm({}).withEnds([-1.5, 0], [1, 0]), [post(0, { radius: '1/5' })]);
    expect(blocked.start[0]).toBe(-1.5);
    expect(solve(blocked).best.cost).toBeGreaterThan(2.6);
    expect(solve(replaceWorld(blocked, [])).best.cost).toBeCloseTo(2.5);
  });

  it('keeps to the pairs that the file skips', () => {
    const problem = arm({
      world: [post(3, { name: 'mist' }), post(3)],
      collision: { skip: [['lower', 'mist']] },
    });
    expect(solve(replaceWorld(problem, [post(0, { name: 'mist' })])).best.cost).toBeCloseTo(2);
    expect(() => replaceWorld(problem, [post(0)])).toThrow(/collision.skip.*"mist"/);
  });

  it('is refused with the field and the cause', () => {
    const problem = arm({ world: [post(3)] });
    expect(() => replaceWorld(problem, [post(1)])).toThrow(/goal is in a collision/);
    expect(() => replaceWorld(problem, [post(0, { radius: -1 })])).toThrow(/world\[0\].radius/);
    expect(() => replaceWorld(problem, post(0))).toThrow(/list of shapes/);
    const line = loadProblem({
      variables: [{ name: 'x', min: 0, max: 1 }],
      constraints: [],
      start: [0],
      goal: [1],
    });
    expect(() => replaceWorld(line, [])).toThrow(/"mechanism"/);
  });
});

describe('the same robot, loaded again', () => {
  const otherArm = () =>
    arm({
      joints: [
        { name: 'shoulder', parent: 'world', child: 'upper', axis: [0, 0, 1], min: -3, max: 3 },
        { name: 'elbow', parent: 'upper', child: 'lower', origin: { xyz: [3, 0, 0] }, axis: [0, 0, 1] },
      ],
      world: [post(3)],
    });

  it('compiles nothing, and plans as it does when it is compiled anew', () => {
    otherArm();
    const anew = solve(arm({ world: [post(0)] })).best.trajectory.points;
    otherArm();
    arm({ world: [post(3)] });
    const compiling = vi.spyOn(WebAssembly, 'Module');
    expect(solve(arm({ world: [post(0)] })).best.trajectory.points).toEqual(anew);
    expect(compiling).not.toHaveBeenCalled();
  });

  it('leaves each problem its own world, step and joints', () => {
    const coarse = arm({ world: [post(3)], planner: { delta: 0.2 } });
    const fine = arm({ world: [post(0)], planner: { delta: 0.01 } });
    const pastBound = () => Float64Array.of(-1, 2 + 1e-6);
    expect([coarse, fine, coarse].map(({ manifold }) => manifold.isFree(pastBound()))).toEqual([
      true,
      false,
      true,
    ]);
    const straight = solve(coarse).best.trajectory;
    expect(fine.verify(straight, {})?.reason).toMatch(/long, over 2·delta = 0.02/);
    expect(fine.verify(straight, { delta: 0.2 })?.reason).toMatch(/touches the shape world\[0\]/);

    const elbowAt = ({ scenery }) => {
      const poses = new Float64Array(2 * POSE_SIZE);
      scenery.poses(new Float64Array(2), poses);
      return Math.max(...poses);
    };
    expect([otherArm(), coarse].map(elbowAt)).toEqual([3, 1]);
  });
});
