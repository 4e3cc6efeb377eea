import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { SPHERE, WALLED_SPHERE } from '../testing/sphere.ts';
import { CRANE, ROBOT_FILES } from '../testing/robots.ts';
import * as library from './index.ts';

const { InputError, load, loadWithFiles, plan, verify, withEnds, withPlaces, withWorld } = library;

it('exports nothing by accident', () => {
  expect(Object.keys(library).sort()).toEqual([
    'InputError',
    'load',
    'loadWithFiles',
    'plan',
    'verify',
    'withEnds',
    'withPlaces',
    'withWorld',
  ]);
});

describe('plan', () => {
  it('gives each seed the same path, even while other runs share the problem', async () => {
    const problem = load(SPHERE);
    const together = await Promise.all([1, 2].map((seed) => plan(problem, { seed })));
    const alone = await plan(load(SPHERE), { seed: 2 });
    expect(together[1].path).toEqual(alone.path);
    expect(verify(problem, alone)).toEqual({ valid: true, length: alone.length });
  });

  it('reports progress, lets timers run, and does no more work once aborted', async () => {
    const controller = new AbortController();
    const reports = [];
    let iterationsAtAbort;
    setTimeout(() => {
      iterationsAtAbort = reports.at(-1).iterations;
      controller.abort();
    }, 30);
    const result = await plan(load(WALLED_SPHERE), {
      signal: controller.signal,
      onProgress: (report) => reports.push(report),
    });
    expect(result.status).toBe('cancelled');
    expect(result.stats.iterations).toBe(iterationsAtAbort);
    expect(reports.at(-1)).toMatchObject({ nodes: result.stats.nodes, cost: Infinity });
  });

  it('rejects bad options, and a file that was not loaded', async () => {
    await expect(plan(load(SPHERE), { settings: { delta: 0 } })).rejects.toBeInstanceOf(InputError);
    await expect(plan(load(SPHERE), { timelimit: 1 })).rejects.toThrow('Did you mean "timeLimit"?');
    await expect(plan(SPHERE)).rejects.toThrow('load()');
  });
});

it('plans between other ends of a loaded problem, and checks them', async () => {
  const problem = load(SPHERE);
  const result = await plan(withEnds(problem, problem.start, [-1, 0, 0]));
  expect(result.path.at(-1)).toEqual([-1, 0, 0]);
  expect(verify(load(result), result).valid).toBe(true);
  expect(() => withEnds(problem, [0, 1], problem.goal)).toThrow('start: needs 3 numbers');
  expect(() => withEnds(problem, problem.start, [0, 0, NaN])).toThrow('goal[2]');
});

describe('loadWithFiles', () => {
  const spike = { type: 'mesh', file: 'crane/meshes/wedge.stl', scale: 0.002, xyz: [2, 0, 0] };
  const file = { kind: 'mechanism', robot: CRANE, move: 'arm', world: [spike], start: 'home', goal: 'far' };
  const read = async (path) => ROBOT_FILES[path];

  it('finds a package through a function that only reads, which load cannot', async () => {
    expect((await loadWithFiles(file, read)).dimension).toBe(3);
    expect(() => load(file)).toThrow(/robot.file: .*loadWithFiles/);
    await expect(loadWithFiles(file, () => new Response(''))).rejects.toThrow('must be given as text');
  });

  it('gives a problem that takes other goals, and other worlds of the meshes that it read', async () => {
    const problem = await loadWithFiles(file, read);
    expect([...withPlaces(problem, problem.goal, { goal: problem.start }).goal]).toEqual([0, 0.2, 0.3]);
    expect(() => withPlaces(problem, problem.start, { goal: 'far' })).toThrow('named pose');
    expect(() => withWorld(problem, [{ ...spike, xyz: [0, 0, 0.4] }])).toThrow(/start.*mast/);
    expect(() => withWorld(problem, [{ ...spike, file: 'other.stl' }])).toThrow('was not read');
  });
});

describe('verify', () => {
  const circle = load({ variables: [{ name: 't', angle: true }], start: [3], goal: [-3] });

  it('accepts the wrapped angles of another planner', () => {
    const { valid, length } = verify(circle, [[3], [3.05], [3.1], [-3.13], [-3.09], [-3.05], [-3]], {
      delta: 0.05,
    });
    expect(valid).toBe(true);
    expect(length).toBeCloseTo(2 * Math.PI - 6);
  });

  it('says when a path holds only under the settings that it claims', () => {
    expect(verify(circle, { path: [[3], [3 + (2 * Math.PI - 6)]], settings: { delta: 0.3 } })).toMatchObject({
      valid: true,
      caveat: expect.stringContaining('step'),
    });
  });

  it('holds steps to the delta that it is given', () => {
    expect(verify(circle, '3\n-3', { delta: 0.05 })).toMatchObject({ valid: false, waypoint: 1 });
    expect(verify(circle, '3\n-3', { delta: 0.3 }).valid).toBe(true);
  });
});

// These files are as a release wrote them. Add to them, but never edit one to make it pass.
describe('a released file', () => {
  const read = (path) => readFileSync(`src/testing/released/${path}`);
  const names = readdirSync('src/testing/released').filter((name) => /\.(json|zip)$/.test(name));

  it.each(names)('still opens, and its path still holds: %s', async (name) => {
    const bytes = read(name);
    const problem = /robot|loops/.test(name) ? await loadWithFiles(bytes, read) : load(bytes);
    expect(problem.dimension).toBeGreaterThan(0);
    if (!name.includes('result')) return;
    const { variables, trajectory } = JSON.parse(bytes);
    const { valid, duration } = verify(problem, bytes);
    expect([valid, duration]).toEqual([true, trajectory?.times.at(-1)]);
    expect(problem.variables.map((variable) => variable.name)).toEqual(variables);
  });

  it('still verifies against the zip of its problem', async () => {
    const problem = await loadWithFiles(read('0.2.0-robot-problem.zip'));
    expect(verify(problem, read('0.2.0-robot-result.json'), { strict: true }).valid).toBe(true);
  });
});
