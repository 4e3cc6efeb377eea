import { expect, it } from 'vitest';
import { compileOmpl, hasOmpl, runOmpl } from '../../bench/ompl.ts';
import { loadGallery } from '../../testing/gallery.ts';
import { loadProblem } from '../run/load.ts';
import { problemToOmpl } from './ompl.ts';

/** With a step other than OMPL's, a redundant equation and an angle whose shorter way is blocked. */
const CYLINDER = {
  name: 'a "name" */ ??/\n#error escaped \\',
  variables: [
    { name: 'θ', angle: true },
    ...['int', 'y', 'z'].map((name) => ({ name, min: -1.5, max: 1.5 })),
  ],
  constraints: ['int = cos(θ)', 'y = sin(θ)', 'hypot(int, y) = 1'],
  obstacles: [{ name: 'wall \\', box: { θ: [2.8, 3.5] } }, { where: 'int > 0.9 and min(z, 0.9) < 0.3' }],
  start: [2, 'cos(2)', 'sin(2)', 0],
  goal: [-2, 'cos(2)', '-sin(2)', 0],
  planner: { delta: 0.1 },
};

it.runIf(hasOmpl() || process.env.CI)(
  'writes a program that OMPL compiles and solves',
  { timeout: 180_000 },
  async () => {
    const program = await compileOmpl(problemToOmpl(loadProblem(CYLINDER)), ['-O0', '-DNDEBUG']);
    const [line] = await runOmpl(program, {
      space: 'projected',
      planner: 'RRTConnectIntermediate',
      seeds: 1,
      timeLimit: 30,
    });
    const { variables, path } = JSON.parse(line);
    expect(variables).toEqual(['θ', 'int', 'y', 'z']);
    expect([path[0][0], path.at(-1)[0]]).toEqual([expect.closeTo(2), expect.closeTo(-2)]);
    for (const [θ, x, y, z] of path) {
      expect(Math.hypot(x - Math.cos(θ), y - Math.sin(θ))).toBeLessThan(1e-4);
      expect(x > 0.9 && z < 0.3).toBe(false);
    }
  },
);

it('refuses what OMPL cannot be given', () => {
  expect(() => problemToOmpl(loadGallery('wam-maze'))).toThrow('collision checker');
  const point = { variables: [{ name: 'x', min: 0, max: 2 }], constraints: ['x = 1'], start: [1], goal: [1] };
  expect(() => problemToOmpl(loadProblem(point))).toThrow('no freedom');
  const detour = { ...point, constraints: [], via: [{ state: [2] }] };
  expect(() => problemToOmpl(loadProblem(detour))).toThrow('no via points');
});
