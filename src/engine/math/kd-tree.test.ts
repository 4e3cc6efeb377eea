import fc from 'fast-check';
import { expect, it } from 'vitest';
import { KdTree } from './kd-tree.ts';
import { Metric } from './metric.ts';
import { Random } from './random.ts';

it('finds what brute force finds, with angles, weights, repeats and sorted input', () => {
  const shape = fc.record({
    seed: fc.integer(),
    periodic: fc.array(fc.boolean(), { minLength: 1, maxLength: 5 }),
    sorted: fc.boolean(),
  });
  fc.assert(
    fc.property(shape, ({ seed, periodic, sorted }) => {
      const random = new Random(seed);
      const weights = periodic.map(() => random.between(0.2, 2));
      const draw = () => Float64Array.from(periodic, () => random.between(-9, 9));
      const distance = (a, b) =>
        Math.hypot(
          ...periodic.map(
            (angle, i) => weights[i] * (angle ? Math.acos(Math.cos(a[i] - b[i])) : a[i] - b[i]),
          ),
        );
      const points = Array.from({ length: 400 }, draw);
      points.fill(points[0], 0, 30);
      if (sorted) points.sort((a, b) => a[0] - b[0]);
      const tree = new KdTree(new Metric(periodic, weights));
      points.forEach((point, id) => tree.add(id, point));

      for (const query of [draw(), draw(), draw()]) {
        const distances = points.map((point) => distance(point, query));
        expect(distances[tree.nearest(query)]).toBeCloseTo(Math.min(...distances), 7);
        const odd = distances.filter((_, id) => id % 2);
        expect(distances[tree.nearest(query, (id) => id % 2 === 1)]).toBeCloseTo(Math.min(...odd), 7);
        const count = tree.within(query, 3);
        expect([...tree.found.slice(0, count).sort()]).toEqual(
          distances.flatMap((d, id) => (d <= 3 ? [id] : [])),
        );
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});
