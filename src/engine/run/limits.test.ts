import { afterEach, describe, expect, it, vi } from 'vitest';
import { SPHERE, WALLED_SPHERE } from '../../testing/sphere.ts';
import { load, plan, verify } from '../index.ts';

function freeSpace(size: number): object {
  const end = (x: number): number[] => Array.from({ length: size }, (_, i) => (i ? 0 : x));
  const variables = end(0).map((_, i) => ({ name: `x${i}`, min: -2, max: 2 }));
  return { variables, obstacles: ['abs(x0) < 0.1'], start: end(-1), goal: end(1) };
}

/** Lets only so many more WebAssembly memories be made, as a browser does. */
function rationMemories(count: number): void {
  const { Memory } = WebAssembly;
  vi.spyOn(WebAssembly, 'Memory').mockImplementation(function (descriptor) {
    if (count-- <= 0) throw new RangeError('could not allocate memory');
    return new Memory(descriptor);
  });
}

afterEach(() => vi.restoreAllMocks());

describe('WebAssembly memories', () => {
  it('are shared by loaded problems, which keep their own numbers', async () => {
    rationMemories(6);
    const radii = Array.from({ length: 70 }, (_, i) => 1 + i / 100);
    const problems = radii.map((R) => load({ ...SPHERE, define: { R }, start: [0, 0, -R], goal: [0, 0, R] }));
    const result = await plan(problems[0]);
    expect(problems.map((problem) => verify(problem, result).valid)).toEqual(radii.map((R) => R === 1));
    expect((await plan(load(SPHERE))).path).toEqual(result.path);
  });

  it('are reused by runs that wait their turn', async () => {
    rationMemories(30);
    const problem = load(WALLED_SPHERE);
    const results = await Promise.all(Array.from({ length: 60 }, () => plan(problem, { timeLimit: 0.015 })));
    expect(new Set(results.map(({ status }) => status))).toEqual(new Set(['timeout']));
  });

  it('are named, with the cure, when there is no room', async () => {
    const problem = load(SPHERE);
    rationMemories(0);
    await expect(plan(problem)).rejects.toThrow(/no room for another WebAssembly memory.*Let go of problems/);
  });
});

it('cancels a run that is waiting its turn, while the others go on', async () => {
  const problem = load(WALLED_SPHERE);
  const [others, last] = [new AbortController(), new AbortController()];
  const running = Array.from({ length: 14 }, () => plan(problem, { signal: others.signal }));
  const waiting = plan(problem, { signal: last.signal });
  last.abort();
  expect(await waiting).toMatchObject({ status: 'cancelled', stats: { iterations: 0 } });
  others.abort();
  expect((await Promise.all(running)).map(({ status }) => status)).toEqual(Array(14).fill('cancelled'));
});

describe('many variables', () => {
  const wide = load(freeSpace(600));

  it.each(['atlas-rrt', 'tb-rrt', 'atlas-rrt-star', 'atlas-birrt-star'])(
    'are refused by %s, which names planners that take them',
    (planner) => expect(plan(wide, { planner })).rejects.toThrow(/has 600. Use auto or cbirrt/),
  );

  it.each(['auto', 'cbirrt'])('keep %s near its memory limit', async (planner) => {
    const { status, stats } = await plan(wide, { planner, memoryLimit: 1 });
    expect(status).toBe('memory-limit');
    expect(stats.bytes).toBeLessThan(3 * 2 ** 20);
  });
});

it('refuses a step so short that no result could hold the path', () =>
  expect(plan(load(SPHERE), { settings: { delta: 2.5e-7 } })).rejects.toThrow(/delta.*too small/));
