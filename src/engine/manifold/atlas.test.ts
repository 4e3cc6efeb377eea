import { describe, expect, it } from 'vitest';
import { loadGallery } from '../../testing/gallery.ts';
import { Metric } from '../math/metric.ts';
import { Random } from '../math/random.ts';
import { Run } from '../run/run.ts';
import { Atlas, NO_CHART } from './atlas.ts';

const onCircle = (angle) => Float64Array.of(Math.cos(angle), Math.sin(angle));

/** The thesis's Figs. 4.9 and 4.10: two charts on the unit circle, one radian apart. */
function twoCharts(k) {
  const atlas = new Atlas(new Metric([false, false]), 1, { k, radius: 2, epsilon: 1, alpha: 1 }, null);
  for (const angle of [0, 1]) atlas.addChart(onCircle(angle), onCircle(angle + Math.PI / 2), 0);
  return atlas;
}

describe('two charts on a circle', () => {
  it('leave a hole between them until k reaches the secant of half their angle', () => {
    const closing = 1 / Math.cos(0.5);
    const locate = (k) => twoCharts(k).locate(0, onCircle(0.5), new Float64Array(1));
    expect(locate(closing - 0.001)).toBe(NO_CHART);
    expect(locate(closing + 0.001)).toBe(0);
  });

  it('hand a point beyond the border to the neighbour', () => {
    const u = new Float64Array(1);
    expect(twoCharts(1).locate(0, onCircle(0.9), u)).toBe(1);
    expect(u[0]).toBeCloseTo(Math.sin(-0.1), 12);
  });

  it('are sampled up to the border on one side and the sampling radius on the other', () => {
    const [atlas, random, point] = [twoCharts(1), new Random(1), new Float64Array(2)];
    const heights = Array.from({ length: 4000 }, () => (atlas.sample(random, 3, point) === 0 ? point[1] : 0));
    expect(Math.max(...heights)).toBeCloseTo(Math.sin(1) / 2, 1);
    expect(Math.min(...heights)).toBeCloseTo(-3, 1);
  });
});

describe('AtlasRRT on the torus', () => {
  const problem = loadGallery('torus-passage');
  // A median, because one hole in the slot can stop the same branch again and again.
  const median = (count, settings) =>
    [1, 2, 3, 4, 5, 6, 7]
      .map((seed) => {
        const run = new Run(problem, { planner: 'atlas-rrt', seed, iterations: 400, settings });
        run.advance();
        return run.stats()[count];
      })
      .sort((a, b) => a - b)[3];

  it('falls into fewer holes as k grows, and ends without cycle detection too', () => {
    const holes = [1, 1.1, 1.4].map((k) =>
      median('holes', { k, alpha: 0.8, radius: 30, epsilon: 10, cycleDetection: false }),
    );
    expect(holes[0]).toBeGreaterThan(holes[1]);
    expect(holes[1]).toBeGreaterThan(holes[2]);
  });

  it.each([{ epsilon: 0.3 }, { alpha: 0.15 }, { radius: 6 }])(
    'needs more charts for each node given %j',
    (settings) => {
      const density = (changed) => median('charts', changed) / median('nodes', changed);
      expect(density(settings)).toBeGreaterThan(1.5 * density({}));
    },
  );
});
