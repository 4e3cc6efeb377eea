import { readFileSync } from 'node:fs';
import { Box3, Quaternion, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { galleryFile, loadGallery } from '../../../testing/gallery.ts';
import { loadProblem } from '../../run/load.ts';
import { Run } from '../../run/run.ts';

const v = (array) => new Vector3().fromArray(array);
const place = (row, point) => point.clone().applyQuaternion(new Quaternion().fromArray(row, 3)).add(v(row));
const along = ({ from, to }, count) =>
  Array.from({ length: count + 1 }, (_, i) => v(from).lerp(v(to), i / count));

function plan(problem, options) {
  const run = new Run(problem, options);
  run.advance();
  return run.result();
}

describe('s-hole', () => {
  const { body, obstacles, bounds, start, goal } = galleryFile('s-hole');
  const problem = loadGallery('s-hole');
  const walls = obstacles
    .filter(({ type }) => type === 'box')
    .map(({ xyz, size }) => new Box3().setFromCenterAndSize(v(xyz), v(size)));

  it('has the paper’s sets, freedoms and number of samples', () => {
    const vertices = problem.overlay.vertices.map(({ label, dimension }) => `${label} ${dimension}`);
    expect(vertices).toEqual(['A 1', 'B 3', 'C 3', 'AB 0', 'BC 2']);
    for (const planner of ['constrained-prm', 'prm']) {
      expect(plan(problem, { planner, iterations: 1 }).stats.samples).toBe(4577);
    }
  });

  // If the S kept one orientation, the wall's middle plane would sweep over all of it, and cut the plane of the S in
  // every line of some one direction. So it cannot pass if each direction has a line on which two of its points are
  // farther apart than the hole's diagonal.
  it('cannot pass in any orientation without turning', () => {
    const half = 0.65;
    const spine = body.flatMap((bar) => along(bar, 100));
    const { radius } = body[0];
    const reach = radius + Math.max(...spine.map((point) => point.length()));
    expect(start[0] < -reach && goal[0] > reach).toBe(true);
    // The wall fills its plane as far as the S can reach, but for the hole.
    for (let y = bounds.y[0] - reach; y <= bounds.y[1] + reach; y += 0.03) {
      for (let z = bounds.z[0] - reach; z <= bounds.z[1] + reach; z += 0.03) {
        const isWall = walls.some((wall) => wall.containsPoint(new Vector3(0, y, z)));
        if (!isWall) expect(Math.max(Math.abs(y), Math.abs(z))).toBeLessThan(half);
      }
    }
    // A chord between points of the spine stays one of the S while it turns by less than radius / length.
    const sectors = 360;
    expect((2 * reach * Math.PI) / sectors).toBeLessThan(radius);
    const longest = new Array(sectors).fill(0);
    for (const a of spine) {
      for (const b of spine) {
        const sector = Math.floor((Math.atan2(b.y - a.y, b.x - a.x) / Math.PI + 1) * sectors) % sectors;
        longest[sector] = Math.max(longest[sector], a.distanceTo(b));
      }
    }
    expect(Math.min(...longest)).toBeGreaterThan(2 * half * Math.SQRT2);
  });

  it.each(['sdk', 'halton', 'random'])('winds through A, B and C clear of the wall with %s', (sampler) => {
    const { path } = plan(problem, { settings: { sampler } });
    const spine = body.flatMap((bar) => along(bar, 40));
    const labels = path.map(([x, y, z, qx, qy, qz]) => {
      const misses = [Math.hypot(x - start[0], y - start[1], qz), z, x - goal[0]];
      return misses.map((miss, i) => (Math.hypot(miss, qx, qy) < 1e-9 ? 'ABC'[i] : '')).join('');
    });
    expect(labels.filter((label, i) => label !== labels[i - 1]).join(' ')).toMatch(
      /^A AB B( BC| B)* BC( C| BC)* C$/,
    );
    const gaps = path.map((row) =>
      Math.min(...spine.flatMap((point) => walls.map((wall) => wall.distanceToPoint(place(row, point))))),
    );
    expect(Math.min(...gaps)).toBeGreaterThan(body[0].radius);
  });

  it('is solved far more often on the sets than in all of SE(3)', () => {
    const solved = (planner, seeds) =>
      Array.from({ length: seeds }, (_, seed) => plan(problem, { planner, seed })).filter(({ path }) => path)
        .length;
    expect(solved('constrained-prm', 10)).toBeGreaterThanOrEqual(9);
    expect(solved('prm', 2)).toBe(0);
  });
});

it('keeps the laparoscope’s shaft on its pivot with four degrees of freedom', () => {
  const problem = loadGallery('laparoscope');
  const { path, stats } = plan(problem);
  expect([problem.dimension, stats.samples]).toEqual([4, 10 ** 4]);
  for (const row of path) expect(place(row, new Vector3(0, 0, v(row).length())).length()).toBeLessThan(1e-9);
});

it('solves the example of the manual', () => {
  const manual = readFileSync(new URL('../../../../docs/rigid-bodies.md', import.meta.url), 'utf8');
  const problem = loadProblem(/```json\n(.*?)```/s.exec(manual)![1]);
  expect(plan(problem, { settings: { density: 8 } })).toMatchObject({ status: 'solved', notes: [] });
});
