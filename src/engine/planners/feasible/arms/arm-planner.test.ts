import { describe, expect, it } from 'vitest';
import { brokenPromise } from '../../../../testing/promises.ts';
import { loadProblem } from '../../../run/load.ts';
import { Run } from '../../../run/run.ts';

const LINKS = [0.5, 0.4, 0.3];
const THICKNESS = 0.02;

/** An arm of three rods in the plane z = 0, on a base at (0, y). */
function planarArm(name, y, limits = { min: -3, max: 3 }) {
  return {
    links: LINKS.map((length, i) => ({
      name: name + i,
      shapes: [{ type: 'capsule', radius: THICKNESS, from: [0, 0, 0], to: [length, 0, 0] }],
    })),
    joints: LINKS.map((_, i) => ({
      name: `${name}_q${i}`,
      parent: i ? name + (i - 1) : 'world',
      child: name + i,
      origin: { xyz: i ? [LINKS[i - 1], 0, 0] : [0, y, 0] },
      axis: [0, 0, 1],
      ...limits,
    })),
  };
}

const ball = (x, y, radius) => ({ type: 'sphere', radius, xyz: [x, y, 0] });

/** Points along the arm, by plain trigonometry. */
function pointsOf(angles, baseY) {
  let [x, y, heading] = [0, baseY, 0];
  return LINKS.flatMap((length, i) => {
    heading += angles[i];
    return Array.from({ length: 20 }, () => [
      (x += (length / 20) * Math.cos(heading)),
      (y += (length / 20) * Math.sin(heading)),
    ]);
  });
}

function solve(file, options = {}, sink = null) {
  const problem = loadProblem({ kind: 'mechanism', ...file });
  const run = new Run(problem, { timeLimit: 60, ...options }, sink);
  run.advance();
  const result = run.result();
  expect(result.status).toBe('solved');
  if (!file.goals) expect(brokenPromise(problem, result.path)).toBeNull();
  return result;
}

function leastGap(path, baseY, first, balls) {
  let least = Infinity;
  for (let row = 1; row < path.length; row++) {
    for (const share of [0, 0.25, 0.5, 0.75]) {
      const angles = path[row].map((angle, i) => angle + share * (path[row - 1][i] - angle)).slice(first);
      for (const [x, y] of pointsOf(angles, baseY)) {
        for (const { xyz, radius } of balls)
          least = Math.min(least, Math.hypot(x - xyz[0], y - xyz[1]) - radius);
      }
    }
  }
  return least - THICKNESS;
}

describe('an arm among bodies', () => {
  // The hand lies in a slot that is 1 cm wider than itself on each side.
  const slot = [0.9, 1, 1.1, 1.2].flatMap((x) => [-1, 1].map((side) => ball(x, side * 0.09, 0.06)));
  const file = { ...planarArm('arm', 0), world: slot, start: [2, 0.5, 0.5], goal: [0, 0, 0] };

  it('slides into a slot with few nodes, and touches nothing', () => {
    const results = [1, 2, 3, 4, 5].map((seed) => solve(file, { seed }));
    for (const { path } of results) expect(leastGap(path, 0, 0, slot)).toBeGreaterThan(0);
    expect(results.map(({ stats }) => stats.nodes).sort((a, b) => a - b)[2]).toBeLessThan(500);
  });

  it('takes the same path when it is watched, and reports parents before their children', () => {
    const parents = [];
    const sink = { node: (_, parent) => parents.push(parent), path() {} };
    const watched = solve(file, {}, sink);
    expect(watched.path).toEqual(solve(file).path);
    expect(parents).toHaveLength(watched.stats.nodes);
    expect(parents.filter((parent, node) => parent >= node)).toEqual([]);
    expect(parents.filter((parent) => parent < 0)).toHaveLength(2);
  });

  it('turns a joint without limits the long way round when the short way is blocked', () => {
    const world = [ball(-0.3, 0, 0.1)];
    const { path } = solve({ ...planarArm('arm', 0, {}), world, start: [2.4, 0, 0], goal: [-2.4, 7, 0] });
    expect(path.at(-1)[0]).toBeCloseTo(-2.4, 9);
    expect(leastGap(path, 0, 0, world)).toBeGreaterThan(0);
  });

  it('takes another goal when the nearest is walled off', () => {
    const goals = [-0.8, 2.9].map((angle) => ({ state: { arm_q0: angle, arm_q1: 0, arm_q2: 0 } }));
    const { path } = solve({ ...planarArm('arm', 0), world: [ball(0.3, 0, 0.1)], start: [0.8, 0, 0], goals });
    expect(path.at(-1)[0]).toBeCloseTo(2.9);
  });
});

describe('two arms', () => {
  const both = (left, right) => ({
    links: [...left.links, ...right.links],
    joints: [...left.joints, ...right.joints],
  });

  it('each find a slot of their own, at about twice the cost of one', () => {
    const world = [0, 3].flatMap((y) =>
      [0.9, 1, 1.1, 1.2].flatMap((x) => [-1, 1].map((side) => ball(x, y + side * 0.09, 0.06))),
    );
    const ends = { start: [2, 0.5, 0.5, -2, 0.5, 0.5], goal: [0, 0, 0, 0, 0, 0] };
    const { path, stats } = solve({ ...both(planarArm('left', 0), planarArm('right', 3)), world, ...ends });
    expect(Math.min(leastGap(path, 0, 0, world), leastGap(path, 3, 3, world))).toBeGreaterThan(0);
    expect(stats.nodes).toBeLessThan(2000);
  });

  it('get past each other where their own ways cross', () => {
    const ends = { start: [2.4, 0, 0, -0.7, 0, 0], goal: [0.7, 0, 0, -2.4, 0, 0] };
    const { path } = solve({ ...both(planarArm('left', 0), planarArm('right', 1.9)), ...ends });
    for (const row of path) {
      const right = pointsOf(row.slice(3), 1.9).map(([x, y]) => ball(x, y, THICKNESS));
      expect(leastGap([row, row], 0, 0, right)).toBeGreaterThan(0);
    }
  });
});

describe('shortening', () => {
  // A ball on two slides goes around a disc of radius 1, from 2 before its centre to 2 behind.
  const file = {
    links: [{ name: 'carriage' }, { name: 'ball', shapes: [ball(0, 0, 0.1)] }],
    joints: [
      { name: 'x', type: 'prismatic', parent: 'world', child: 'carriage', axis: [1, 0, 0], min: -3, max: 3 },
      { name: 'y', type: 'prismatic', parent: 'carriage', child: 'ball', axis: [0, 1, 0], min: -3, max: 3 },
    ],
    world: [ball(0, 0, 0.9)],
    start: [-2, 0],
    goal: [2, 0],
  };
  const SHORTEST = 2 * Math.sqrt(3) + Math.PI / 3;

  it.each([
    ['auto', {}, 1.03],
    ['cbirrt', {}, 1.03],
    ['auto', { smooth: true }, 1.002],
  ])('after %s with %o is within %f of the shortest way', (planner, settings, factor) => {
    for (const seed of [1, 2, 3]) {
      const { length } = solve(file, { planner, seed, settings });
      expect(length).toBeGreaterThan(SHORTEST);
      expect(length).toBeLessThan(factor * SHORTEST);
    }
  });

  it('is on by default for mechanisms alone', () => {
    expect(solve(file).settings.shorten).toBe(true);
    expect(solve(file, { settings: { shorten: false } }).length).toBe(solve(file).stats.unsmoothedLength);
    const line = loadProblem({
      variables: [{ name: 'x', min: 0, max: 1 }],
      constraints: [],
      start: [0],
      goal: [1],
    });
    expect(new Run(line).settings.shorten).toBe(false);
  });
});
