import { Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { loadGallery } from '../../../testing/gallery.ts';
import { frameMatrix, matrixDifference, poseLinks } from '../../../testing/mechanisms.ts';
import { matrixOf, slowDistance } from '../../../testing/solids.ts';
import { reachOf } from '../../collision/solid.ts';
import { IDENTITY } from '../../math/pose.ts';
import { Run } from '../../run/run.ts';

const SAMPLES_PER_STEP = 8;

const linkOf = ({ file }, { frame }) => file.links[frame]?.name ?? 'world';
const ring = (name) => Number(name.slice(1));
const isArm = (link) => /arm|gripper/.test(link);
const CUP_CHAIN = ['base', 'turret', 'shoulder', 'upper arm', 'elbow', 'forearm', 'wrist', 'gripper', 'cup'];

/** Variables, dimension, the error allowed in a loop, and which links must stay clear of which others. */
const GALLERY = {
  cyclooctane: [8, 2, 1e-4, (a, b) => [3, 4, 5].includes(ring(a) - ring(b))],
  'wam-maze': [9, 3, 1e-4, (a, b) => a !== b && a !== 'world'],
  'pr2-box': [16, 4, 1e-4, (a, b) => (a === 'box' && !/box|gripper/.test(b)) || (isArm(a) && b === 'world')],
  'hand-needle': [23, 5, 1e-2, (a, b) => a === 'needle' && b === 'world'],
  'cup-shelves': [7, 5, 1e-4, (a, b) => CUP_CHAIN.indexOf(a) > Math.max(0, CUP_CHAIN.indexOf(b) + 1)],
};

function testedPairs(problem, areTested) {
  const collides = ({ field }) => field.reduce((entry, key) => entry[key], problem.file).collide !== false;
  const solids = problem.scenery.solids.filter(collides).map((solid) => ({
    ...{ link: linkOf(problem, solid), shape: solid.shape, local: matrixOf(solid.pose) },
    ...{ reach: reachOf({ ...solid, pose: IDENTITY }), centre: new Vector3() },
  }));
  return {
    solids,
    pairs: solids.flatMap((a) => solids.filter((b) => areTested(a.link, b.link)).map((b) => [a, b])),
  };
}

function leastDistance({ solids, pairs }, links) {
  for (const solid of solids) {
    solid.matrix = links.get(solid.link).clone().multiply(solid.local);
    solid.centre.setFromMatrixPosition(solid.matrix);
  }
  const near = pairs.filter(([a, b]) => a.centre.distanceTo(b.centre) < a.reach + b.reach);
  return Math.min(...near.map(([a, b]) => slowDistance(a, b, 500, 1e-8)));
}

function closureError(file, state) {
  const { links, mismatch } = poseLinks(file, state);
  const at = ({ link, origin }) => links.get(link).clone().multiply(frameMatrix(origin));
  const loops = (file.loops ?? []).map(({ from, to }) => matrixDifference(at(from), at(to)));
  const tilts = (file.tasks ?? []).map((task) =>
    new Vector3(0, 0, 1).transformDirection(at(task)).distanceTo(new Vector3(0, 0, 1)),
  );
  return Math.max(mismatch, ...loops, ...tilts);
}

describe.each(Object.entries(GALLERY))('%s', (id, [count, dimension, tolerance, areTested]) => {
  const problem = loadGallery(id);

  it(`has ${count} variables and dimension ${dimension}`, () => {
    expect([problem.variables.length, problem.dimension]).toEqual([count, dimension]);
  });

  it('is solved by a path that stays assembled and that dense sampling finds clear', () => {
    const run = new Run(problem, { iterations: 500_000 });
    run.advance();
    const { status, path } = run.result();
    expect(status).toBe('solved');
    expect(Math.max(...path.map((state) => closureError(problem.file, state)))).toBeLessThan(tolerance);
    const bodies = testedPairs(problem, areTested);
    expect(bodies.pairs.length).toBeGreaterThan(0);
    for (let i = 1; i < path.length; i++) {
      for (let t = 0; t < 1; t += 1 / SAMPLES_PER_STEP) {
        const state = path[i - 1].map((value, j) => value + t * (path[i][j] - value));
        const distance = leastDistance(bodies, poseLinks(problem.file, state).links);
        if (distance < 1e-6) expect.fail(`bodies touch after waypoint ${i - 1}`);
      }
    }
  });
});

it("puts the needle's tip where the benchmark has it", () => {
  const { file, start, goal } = loadGallery('hand-needle');
  const point = file.links.find(({ name }) => name === 'needle').shapes.find(({ name }) => name === 'point');
  const tip = (state) =>
    new Vector3(...point.points.at(-1)).applyMatrix4(poseLinks(file, state).links.get('needle'));
  expect(tip(start).distanceTo(new Vector3(540.1, 40.6, 984))).toBeLessThan(0.2);
  expect(tip(goal).distanceTo(new Vector3(323.6, -68.8, 1098.2))).toBeLessThan(0.2);
});
