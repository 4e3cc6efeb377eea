import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { galleryFile } from '../../testing/gallery.ts';
import { transformPoint } from '../math/pose.ts';
import { loadProblem } from '../run/load.ts';
import { ChartShape } from './chart-shape.ts';
import { dragState } from './drag.ts';
import { Picture } from './picture.ts';
import { clipPolygon, regularPolygon } from './polygon.ts';
import { polyline, sliceProjector, traceProjector, UNMOVED } from './projector.ts';
import { viewedProblemOf } from './viewed-problem.ts';

const area = (p) =>
  p.reduce(
    (sum, u, i) => (i % 2 ? sum : sum + (u * p[(i + 3) % p.length] - p[i + 1] * p[(i + 2) % p.length]) / 2),
    0,
  );
const closeTo = (values) => values.map((value) => expect.closeTo(value, 3));
const viewed = (id, changes = {}) => viewedProblemOf(loadProblem({ ...galleryFile(id), ...changes }));

describe('clipping', () => {
  it('parts a polygon into two that add up to it', () => {
    const number = fc.integer({ min: -100, max: 100 }).map((value) => value / 50 + 0.001);
    const polygon = regularPolygon(16, 1);
    const parts = (a, b, limit) =>
      area(clipPolygon(polygon, a, b, limit)) + area(clipPolygon(polygon, -a, -b, -limit));
    fc.assert(
      fc.property(
        number,
        number,
        number,
        (a, b, limit) => Math.abs(parts(a, b, limit) - 8 * Math.sin(Math.PI / 8)) < 1e-12,
      ),
      { seed: 1 },
    );
  });

  it('leaves of a chart the square that four borders enclose', () => {
    const slice = sliceProjector([], [0, 1, 2], UNMOVED);
    const shape = new ChartShape(slice, Float64Array.of(5, 0, 1), Float64Array.of(0, 1, 0, 0, 0, 1), 1);
    for (const normal of [
      [2, 0],
      [-2, 0],
      [0, 2],
      [0, -2],
    ])
      expect(shape.clip(Float64Array.from(normal), 1)).toBe(true);
    expect(shape.clip(Float64Array.of(1, 0), 0.9)).toBe(false);
    expect(shape.corners().toSorted((a, b) => a[1] + 3 * a[2] - b[1] - 3 * b[2])).toEqual(
      [
        [5, -0.5, 0.5],
        [5, 0.5, 0.5],
        [5, -0.5, 1.5],
        [5, 0.5, 1.5],
      ].map(closeTo),
    );
  });

  it('breaks a line at each seam that it crosses', () => {
    const ends = polyline(
      [
        [0.9, 0.6, 0],
        [-0.7, -0.8, 4],
      ],
      [2, 2, 0],
    );
    const [a, b] = [
      [1, 0.75, 1],
      [-5 / 6, 1, 8 / 3],
    ];
    expect(ends).toEqual([[0.9, 0.6, 0], a, a.with(0, -1), b, b.with(1, -1), [-0.7, -0.8, 4]].map(closeTo));
  });
});

describe('manipulators', () => {
  it('lays each link from one joint to the next', () => {
    const { scenery } = viewed('planar-arm');
    const poses = new Float64Array(12 * scenery.frameCount);
    scenery.poses(Float64Array.of(1, 1, Math.PI / 2, -Math.PI / 2), poses);
    const forearm = poses.subarray(12 * 4);
    expect([-0.5, 0.5].map((z) => transformPoint(forearm, [0, 0, z]))).toEqual(
      [
        [0, 1, 0],
        [1, 1, 0],
      ].map(closeTo),
    );
  });

  it.each(['arm-3d', 'mesh-150'])('finds the joints and links of %s without a view', (id) => {
    const shapes = ({ scenery }) => scenery.solids.map(({ shape }) => shape.type);
    expect(shapes(viewed(id, { view: undefined }))).toEqual(shapes(viewed(id)));
  });

  it.each([
    [{ axes: ['x', 'yy'] }, 'view.axes[1]: there is no variable "yy"'],
    [{ axes: ['x', 'x'] }, 'view.axes[1]'],
    [{ cut: [0] }, 'view.cut[0]'],
    [{ joints: [[0, 'q']] }, 'view.joints[0][1]: unknown name "q"'],
    [{ joints: [[0, 0]], links: [[0, 1]] }, 'view.links[0]'],
    [{ joints: [[0, 0]], tip: 1 }, 'view.tip'],
  ])('refuses the view %j', (view, message) => {
    expect(() => viewed('planar-arm', { view })).toThrow(message);
  });
});

describe('dragging', () => {
  const tipAfter = (x, y) => {
    const { problem, scenery } = viewed('planar-arm');
    const projector = traceProjector(scenery);
    const state = dragState(
      problem,
      projector,
      { end: 'start', origin: [x, y, 9], direction: [0, 0, -1] },
      Infinity,
    );
    expect(problem.withEnds(state, problem.goal).notes).toEqual([]);
    return state.slice(0, 2);
  };

  it('brings the tip of an arm to the pointer, even across a wall', () => {
    expect(tipAfter(1.3, 0.6)).toEqual(closeTo([1.3, 0.6]));
  });

  it('stretches the arm towards a pointer that is out of reach', () => {
    const [x, y] = tipAfter(1.5, -2);
    expect(Math.hypot(x - 1.2, y + 1.6)).toBeLessThan(0.02);
  });

  it.each(['laparoscope', 's-hole', 'four-bar'])('keeps the goal of %s on its constraints', (id) => {
    const { problem, scenery } = viewed(id);
    const projector = traceProjector(scenery);
    const [x, y, z] = projector.place(problem.goal);
    const goal = dragState(
      problem,
      projector,
      { end: 'goal', origin: [x + 0.1, y, z - 0.1], direction: [0, 1, 0] },
      Infinity,
    );
    const moved = loadProblem({ ...galleryFile(id), goal });
    const [newX, , newZ] = projector.place(moved.goal);
    expect(moved.notes).toEqual(problem.notes);
    expect(Math.hypot(newX - x - 0.1, newZ - z + 0.1)).toBeLessThan(0.11);
  });

  it('stops short of an obstacle under the pointer', () => {
    const [, y] = tipAfter(1.4, 0);
    expect(y).toBeLessThanOrEqual(-0.2);
    expect(y).toBeGreaterThan(-0.4);
  });
});

describe('a spare obstacle', () => {
  it.each(['sphere-bands', 'planar-arm', 'wam-maze', 'five-bar'])('leaves the ends of %s free', (id) => {
    const file = galleryFile(id);
    const { path, value } = new Picture(viewed(id), {}).stage.spareObstacle;
    expect(path[1]).toBe(file[path[0]].length);
    expect(() => loadProblem({ ...file, [path[0]]: [...file[path[0]], value] })).not.toThrow();
  });
});
