import { describe, expect, it } from 'vitest';
import { SPHERE } from '../../../testing/sphere.ts';
import { loadProblem } from '../../run/load.ts';
import { Run } from '../../run/run.ts';

describe('AtlasBiRRT* as in the paper', () => {
  const problem = loadProblem({ ...SPHERE, obstacles: [], start: [1, 0, 0], goal: [-0.8, 0.6, 0] });
  const after = (iterations, settings) => {
    const run = new Run(problem, { planner: 'atlas-birrt-star', iterations, seed: 2, settings });
    run.advance();
    return run.result();
  };

  it('does not walk to the goal first, as the planner otherwise does', () => {
    expect([after(1, { refine: false }).status, after(1, { paper: true, gamma: 1 }).path]).toEqual([
      'solved',
      undefined,
    ]);
  });

  it('adds at most one node an iteration, and converges by samples alone', () => {
    const [early, late] = [60, 1000].map((iterations) => after(iterations, { paper: true }));
    expect(late.stats.nodes).toBeLessThanOrEqual(1002);
    expect(late.length).toBeLessThan(early.length!);
    expect(late.length! / Math.acos(-0.8)).toBeLessThan(1.02);
  });
});
