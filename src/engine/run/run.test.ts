import { afterEach, describe, expect, it, vi } from 'vitest';
import { sketch } from '../../testing/equations.ts';
import { loadGallery } from '../../testing/gallery.ts';
import { brokenPromise } from '../../testing/promises.ts';
import { loadProblem } from './load.ts';
import { Run } from './run.ts';

const FEASIBLE = ['auto', 'atlas-rrt', 'cbirrt', 'tb-rrt'];
const hopeless = sketch({ constraints: ['z^2 = 1 + x^2 + y^2'], start: [0, 0, 1], goal: [0, 0, -1] });

function finish(problem, options, sink = null) {
  const run = new Run(problem, options, sink);
  run.advance();
  return run.result();
}

afterEach(() => vi.restoreAllMocks());

describe.each(FEASIBLE)('%s', (planner) => {
  it.each(['mobius', 'mobius-loop', 'planar-arm', 'two-spheres'])('solves %s', (id) => {
    const problem = loadGallery(id);
    expect(brokenPromise(problem, finish(problem, { planner, iterations: 50_000 }).path)).toBeNull();
  });

  it('gives one path for one seed: watched or not, in slices or not, and whatever ran before', () => {
    const problem = loadGallery('planar-arm');
    const { path, stats } = finish(problem, { planner, seed: 7 });
    const sink = Object.fromEntries(
      ['node', 'reparent', 'edge', 'chart', 'border', 'hole', 'path'].map((name) => [name, vi.fn()]),
    );
    const [watched, other] = [new Run(problem, { planner, seed: 7 }, sink), new Run(problem, { seed: 8 })];
    while (!watched.status) for (const run of [watched, other]) run.advance(Infinity, 1);
    expect(watched.result().path).toEqual(path);
    expect(sink.node).toHaveBeenCalledTimes(stats.nodes);
    expect(sink.chart).toHaveBeenCalledTimes(stats.charts);
    expect(finish(problem, { planner, seed: 8 }).path).not.toEqual(path);
  });

  it('stops at the iteration limit and at the memory limit', () => {
    expect(finish(hopeless, { planner, iterations: 9 })).toMatchObject({
      status: 'iteration-limit',
      stats: { iterations: 9 },
    });
    const full = finish(hopeless, { planner, memoryLimit: 0.5 });
    expect(full.status).toBe('memory-limit');
    expect(full.path).toBeUndefined();
  });
});

describe('auto', () => {
  it.each(['torus-passage', 'sphere-bands', 'arm-3d', 'chain-6'])('gets through the passages of %s', (id) => {
    const problem = loadGallery(id);
    for (const seed of [1, 2, 3, 4])
      expect(finish(problem, { planner: 'auto', seed, iterations: 1500 }).status).toBe('solved');
  });
});

describe('a run', () => {
  it('counts only the time spent planning towards its limit', () => {
    let clock = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => clock++);
    const run = new Run(hopeless, { timeLimit: 0.05 });
    run.advance(10);
    clock += 1000;
    run.advance(10);
    expect(run.status).toBeNull();
    run.advance();
    expect(run.status).toBe('timeout');
    expect(run.stats().planMs).toBeLessThan(55);
  });

  it('can be cancelled', () => {
    const run = new Run(hopeless);
    run.advance(Infinity, 2);
    run.cancel();
    run.advance();
    expect(run.result()).toMatchObject({ status: 'cancelled', stats: { iterations: 2 } });
  });

  it('is repeated by the problem and seed in its result', () => {
    const first = finish(loadGallery('mobius'), {
      planner: 'atlas-rrt',
      seed: 5,
      settings: { K: '1.3', delta: 0.08 },
    });
    expect(first.settings).toMatchObject({ k: 1.3, radius: 0.64 });
    expect(finish(loadProblem(JSON.stringify(first.problem)), { seed: first.seed }).path).toEqual(first.path);
  });

  it.each([
    [{ planner: 'atlas-rt' }, /planner.name.*Did you mean "atlas-rrt"/],
    [{ planner: 'prm' }, /does not plan geometric problems/],
    [{ settings: { epsilno: 1 } }, /planner.epsilno.*Did you mean "epsilon"/],
    [{ planner: 'atlas-rrt', settings: { k: 0.9 } }, /planner.k: must be at least 1, got 0.9/],
    [{ settings: { delta: 'wide' } }, /planner.delta: must be a number/],
    [{ seed: 1.5 }, /seed: must be a whole number/],
  ])('refuses %j', (options, message) => {
    expect(() => new Run(hopeless, options)).toThrow(message);
  });
});
