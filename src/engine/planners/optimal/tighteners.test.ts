import { describe, expect, it } from 'vitest';
import { loadGallery } from '../../../testing/gallery.ts';
import { brokenPromise } from '../../../testing/promises.ts';
import { loadProblem } from '../../run/load.ts';
import { Run } from '../../run/run.ts';

function solve(problem, options = {}) {
  const run = new Run(problem, options);
  run.advance();
  const result = run.result();
  expect(result.status).toBe('solved');
  return result;
}

/** A ball of radius 0.1 on three slides. */
const gantry = (fields, top = 2) =>
  loadProblem({
    kind: 'mechanism',
    links: [
      { name: 'x_carriage' },
      { name: 'y_carriage' },
      { name: 'z_carriage', shapes: [{ type: 'sphere', radius: 0.1 }] },
    ],
    joints: ['x', 'y', 'z'].map((name, i, names) => ({
      name,
      type: 'prismatic',
      parent: i ? `${names[i - 1]}_carriage` : 'world',
      child: `${name}_carriage`,
      axis: [0, 1, 2].map((axis) => Number(axis === i)),
      min: -2,
      max: name === 'z' ? top : 2,
    })),
    ...fields,
  });

describe('shortening on a sphere, around a cap', () => {
  const [CAP, END] = [0.6, 1.2];
  // Two tangent great circles, and the arc of the cap's rim between them.
  const tangent = Math.acos(Math.cos(END) / Math.cos(CAP));
  const SHORTEST = 2 * tangent + Math.sin(CAP) * (Math.PI - 2 * Math.acos(Math.tan(CAP) / Math.tan(END)));
  const sphere = 'x^2 + y^2 + z^2 = 1';
  const ends = { start: [-Math.sin(END), 0, Math.cos(END)], goal: [Math.sin(END), 0, Math.cos(END)] };
  const far = [{ type: 'sphere', radius: 0.1, xyz: [0, 0, 5] }];
  const caps = {
    'a body': () =>
      gantry({
        ...ends,
        constraints: [sphere],
        world: [{ type: 'sphere', radius: 2 * Math.sin(CAP / 2) - 0.1, xyz: [0, 0, 1] }],
      }),
    'a joint limit': () => gantry({ ...ends, constraints: [sphere], world: far }, Math.cos(CAP)),
    'an inequality': () => gantry({ ...ends, constraints: [sphere, `z <= ${Math.cos(CAP)}`], world: far }),
  };

  it.each(Object.entries(caps))('that is %s comes near the closed form', (_, load) => {
    const problem = load();
    for (const [planner, smooth, factor] of [
      ['auto', false, 1.04],
      ['cbirrt', false, 1.04],
      ['auto', true, 1.005],
    ] as const) {
      for (const seed of [1, 2, 3]) {
        const { path, length } = solve(problem, { planner, seed, settings: { smooth } });
        expect(brokenPromise(problem, path)).toBeNull();
        expect(Math.max(...path.map(([, , z]) => z))).toBeLessThan(Math.cos(CAP) + 1e-5);
        // Steps are chords, which are a little shorter than their arcs.
        expect(length).toBeGreaterThan(0.999 * SHORTEST);
        expect(length).toBeLessThan(factor * SHORTEST);
      }
    }
  });

  it('gives a sound path wherever it is stopped', () => {
    const problem = caps['a body']();
    const { stats, length } = solve(problem, { settings: { shorten: false } });
    for (let steps = 1; steps < 30; steps += 4) {
      const run = new Run(problem, { settings: { smooth: true } });
      run.advance(Infinity, stats.iterations + steps);
      run.cancel();
      expect(brokenPromise(problem, run.result().path)).toBeNull();
      expect(run.result().length).toBeLessThanOrEqual(length);
    }
  });
});

it.each([
  ['wam-maze', 2],
  ['pr2-box', 3.71],
  ['hand-needle', 3.14],
])('shortens %s by default to within 1.3 times the shortest known path', (id, shortest) => {
  const problem = loadGallery(id);
  const lengths = [1, 2, 3, 4, 5].map((seed) => solve(problem, { seed }).length).sort((a, b) => a - b);
  expect(lengths[2]).toBeLessThan(1.3 * shortest);
});
