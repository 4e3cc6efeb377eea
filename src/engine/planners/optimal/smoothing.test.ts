import { describe, expect, it } from 'vitest';
import { loadGallery } from '../../../testing/gallery.ts';
import { GEODESICS } from '../../../testing/geodesics.ts';
import { loadProblem } from '../../run/load.ts';
import { Run } from '../../run/run.ts';

function plan(problem, planner, smooth, options = {}) {
  const run = new Run(problem, { planner, settings: { smooth }, ...options });
  run.advance();
  return run.result();
}

const geodesic = (name) => GEODESICS.find(({ file }) => file.name.startsWith(name));

describe('smoothing', () => {
  it.each(['auto', 'atlas-rrt', 'cbirrt', 'tb-rrt', 'atlas-rrt-star'])(
    'pulls the path of %s taut and keeps every promise',
    (planner) => {
      const { file, cheapest } = geodesic('sphere with a cap');
      const problem = loadProblem(file);
      const options = planner.endsWith('star') ? { iterations: 60 } : {};
      const { path, length, stats } = plan(problem, planner, true, options);
      expect(stats.unsmoothedLength).toBe(plan(problem, planner, false, options).length);
      expect(Math.abs(length / cheapest - 1)).toBeLessThan(0.002);
      expect([path[0], path.at(-1)]).toEqual([[...problem.start], [...problem.goal]]);
      expect(length / (path.length - 1)).toBeLessThanOrEqual(1.2 * 0.05);
      path.forEach((point, i) => {
        expect(Math.abs(Math.hypot(...point) - 1)).toBeLessThan(1e-4 * 0.05);
        expect(point[2]).toBeLessThanOrEqual(Math.cos(0.7));
        if (i) expect(Math.hypot(...point.map((x, j) => x - path[i - 1][j]))).toBeLessThanOrEqual(2 * 0.05);
      });
    },
  );

  it('does not cut the corners of obstacles between waypoints', () => {
    const { file, cheapest } = geodesic('slalom');
    const { length } = plan(loadProblem(file), 'cbirrt', true);
    expect(length).toBeGreaterThanOrEqual(cheapest);
    expect(length).toBeLessThan(1.002 * cheapest);
  });

  it('lowers the cost, not the length, when there is a formula', () => {
    const { path } = plan(loadProblem(geodesic('hyperbolic').file), 'cbirrt', true);
    // The half-plane's geodesics are circles about a point of its edge.
    for (const point of path) expect(Math.hypot(...point)).toBeCloseTo(Math.hypot(1.5, 0.5), 1);
  });

  it.each(['mobius', 'planar-arm', 'sphere-bands', 'cyclooctane'])('shortens a path on %s', (id) => {
    const { length, stats } = plan(loadGallery(id), 'auto', true);
    expect(length).toBeLessThan(stats.unsmoothedLength);
  });

  it('gives a path when the run is stopped half-way', () => {
    const problem = loadGallery('torus-corridor');
    const { iterations } = plan(problem, 'cbirrt', false).stats;
    const run = new Run(problem, { planner: 'cbirrt', settings: { smooth: true } });
    run.advance(Infinity, iterations + 1);
    expect(run.status).toBeNull();
    run.cancel();
    expect(run.result().status).toBe('solved');
  });

  it('leaves a path of one point alone', () => {
    const { file } = GEODESICS[0];
    expect(plan(loadProblem({ ...file, goal: file.start }), 'auto', true).path).toHaveLength(1);
  });
});
