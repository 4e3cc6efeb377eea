import { Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { frameMatrix, poseLinks } from '../../../../testing/mechanisms.ts';
import { brokenPromise } from '../../../../testing/promises.ts';
import { randomTriple } from '../../../../testing/solids.ts';
import { Random } from '../../../math/random.ts';
import { loadProblem } from '../../../run/load.ts';
import { Run } from '../../../run/run.ts';
import { replaceWorld } from '../../../run/with-world.ts';

const [JOINTS, LENGTH, RADIUS, SCENES] = [5, 0.25, 0.012, 6];
/** In radians. No bead moves by as much as its radius between two samples. */
const SPACING = 0.005;

const names = Array.from({ length: JOINTS }, (_, i) => `link${i}`);
const robot = {
  kind: 'mechanism',
  links: names.map((name) => ({
    name,
    shapes: [0.5, 1].map((share) => ({ type: 'sphere', radius: RADIUS, xyz: [0, 0, share * LENGTH] })),
  })),
  joints: names.map((name, i) => ({
    name: `q${i}`,
    parent: names[i - 1] ?? 'world',
    child: name,
    origin: { xyz: [0, 0, i ? LENGTH : 0] },
    axis: i % 2 ? [0, 1, 0] : [1, 0, 0],
    min: -2,
    max: 2,
  })),
  collision: { self: false },
};

/** The least gap between a bead and a plate, by matrices and the closed form for a point and a box. */
function gapIn(state, plates) {
  const { links } = poseLinks(robot, state);
  let least = Infinity;
  for (const { name, shapes } of robot.links) {
    for (const { xyz } of shapes) {
      const centre = new Vector3(...xyz).applyMatrix4(links.get(name));
      for (const { back, size } of plates) {
        const { x, y, z } = centre.clone().applyMatrix4(back);
        const outside = (value, side) => Math.max(0, Math.abs(value) - side / 2);
        least = Math.min(least, Math.hypot(outside(x, size[0]), outside(y, size[1]), outside(z, size[2])));
      }
    }
  }
  return least - RADIUS;
}

function isClear(path, plates) {
  return path.slice(1).every((to, row) => {
    const from = path[row];
    const samples = Math.ceil(Math.hypot(...to.map((x, i) => x - from[i])) / SPACING);
    const at = (k) => from.map((x, i) => x + ((to[i] - x) * k) / samples);
    return Array.from({ length: samples }, (_, k) => gapIn(at(k), plates)).every((gap) => gap > 0);
  });
}

// Beads of 12 mm and plates of 1 mm: a planner that only samples its edges goes through these.
describe.each([
  ['a free arm', [], (state) => state],
  [
    'an arm under a constraint',
    ['q4 = sin(q0) * cos(q2)'],
    (q) => q.with(4, Math.sin(q[0]) * Math.cos(q[2])),
  ],
])('%s among thin plates', (_, constraints, onManifold) => {
  const random = new Random(5);
  const draw = () => onManifold(names.map(() => random.between(-1.2, 1.2)));
  const [start, goal] = [draw(), draw()];
  const empty = loadProblem({
    ...robot,
    constraints,
    start,
    goal,
    world: [{ type: 'sphere', radius: 1, xyz: [9, 0, 0] }],
  });
  const solve = (problem, options) => {
    const run = new Run(problem, options);
    run.advance();
    expect(run.status).toBe('solved');
    return run.result();
  };
  const direct = solve(empty, {}).path;

  function blockingScene() {
    for (;;) {
      const world = Array.from({ length: 8 }, () => ({
        type: 'box',
        size: [0.35, 0.35, 0.001],
        xyz: randomTriple(random, -0.8).with(2, random.between(0.3, 1.1)),
        rpy: randomTriple(random, -3),
      }));
      const plates = world.map((plate) => ({ size: plate.size, back: frameMatrix(plate).invert() }));
      const areEndsFree = [start, goal].every((end) => gapIn(end, plates) > 0.01);
      if (areEndsFree && direct.some((state) => gapIn(state, plates) < 0)) return { world, plates };
    }
  }

  it('gets first, shortened and smoothed paths that dense sampling finds clear, in one world after another', () => {
    const totals = [0, 0, 0];
    for (let seed = 1; seed <= SCENES; seed++) {
      const { world, plates } = blockingScene();
      const problem = replaceWorld(empty, world);
      expect(isClear(direct, plates)).toBe(false);
      [{ shorten: false }, {}, { smooth: true }].forEach((settings, pass) => {
        const { path, length, stats } = solve(problem, { seed, settings });
        expect(brokenPromise(problem, path)).toBeNull();
        expect(isClear(path, plates)).toBe(true);
        expect(length).toBeLessThanOrEqual(stats.unsmoothedLength ?? length);
        totals[pass] += length;
      });
    }
    expect(totals[1]).toBeLessThan(0.9 * totals[0]);
    expect(totals[2]).toBeLessThan(totals[1]);
  });
});
