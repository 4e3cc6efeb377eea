import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { galleryFile } from '../../testing/gallery.ts';
import { trajectoryToCsv, trajectoryToRos } from '../export/trajectory.ts';
import { load, plan, verify } from '../index.ts';
import { Random } from '../math/random.ts';

const axes = (names, reach = 2) => [...names].map((name) => ({ name, min: -reach, max: reach }));
const SPHERE = {
  variables: axes('xyz'),
  constraints: ['x^2 + y^2 + z^2 = 1'],
  obstacles: ['abs(z) < 0.1 and x < 0.8'],
  start: [0, 0, -1],
  goal: [0, 0, 1],
  timing: { velocity: 1, acceleration: 4 },
};

async function timed(file, options = {}) {
  const problem = load(file);
  const result = await plan(problem, options);
  expect(result.message).toBeUndefined();
  expect(verify(problem, result, { strict: true })).toMatchObject({ valid: true });
  return result;
}

/** The largest first and second differences of the positions, as shares of their limits. */
function loads({ times, positions, limits }) {
  const rates = (rows, at) =>
    rows.slice(1).map((row, i) => row.map((x, j) => (x - rows[i][j]) / (at[i + 1] - at[i])));
  const velocities = rates(positions, times);
  const accelerations = rates(
    velocities,
    times.slice(1).map((time, i) => (time + times[i]) / 2),
  );
  const shares = (rows, most) => rows.map((row) => Math.max(...row.map((x, j) => Math.abs(x) / most[j])));
  return [shares(velocities, limits.velocity), shares(accelerations, limits.acceleration)];
}

describe('the duration', () => {
  it.each([
    ['never reaches full speed', 5, 2, 2 * Math.sqrt(3 / 2)],
    ['cruises', 1, 2, 3 / 1 + 1 / 2],
    ['is at full speed at once', 1, 1000, 3 / 1 + 1 / 1000],
  ])('is that of the closed form on a line that %s', async (_, velocity, acceleration, expected) => {
    const file = {
      variables: axes('xy'),
      start: [-1.5, 0],
      goal: [1.5, 1],
      timing: { velocity, acceleration },
    };
    const { trajectory } = await timed(file, { settings: { smooth: true } });
    expect(trajectory.times.at(-1) / expected).toBeCloseTo(1, 2);
  });

  it('is that of the closed form on a quarter circle, where one coordinate or the other is at full speed', async () => {
    const { trajectory } = await timed({
      variables: axes('xy'),
      constraints: ['x^2 + y^2 = 1'],
      start: [1, 0],
      goal: [0, 1],
      timing: { velocity: 1, acceleration: 1000 },
    });
    expect(trajectory.times.at(-1) / Math.SQRT2).toBeCloseTo(1, 2);
  });

  it('is zero where the goal is the start', async () => {
    expect((await timed({ ...SPHERE, goal: SPHERE.start })).trajectory.times).toEqual([0]);
  });
});

describe('a trajectory', () => {
  it.each(['auto', 'atlas-rrt', 'cbirrt'])(
    'of %s keeps the limits, the sphere and the slot',
    async (planner) => {
      const { trajectory } = await timed(SPHERE, { planner });
      const { times, positions, velocities } = trajectory;
      expect(Math.max(...loads(trajectory).flat())).toBeLessThan(1.001);
      expect(Math.max(...positions.map((row) => Math.abs(Math.hypot(...row) - 1)))).toBeLessThan(5e-6);
      expect(positions.some(([x, , z]) => Math.abs(z) < 0.1 && x < 0.8)).toBe(false);
      expect(times.slice(0, -1)).toEqual(times.slice(0, -1).map((_, i) => i / 100));
      expect([velocities[0], velocities.at(-1)].flat()).toEqual([0, 0, 0, 0, 0, 0]);
    },
  );

  it('is at a limit nearly all the time, and does not stop at corners', async () => {
    const { trajectory } = await timed(SPHERE);
    const [speeds, pushes] = loads(trajectory);
    expect(
      pushes.filter((push, i) => Math.max(push, speeds[i]) > 0.9).length / pushes.length,
    ).toBeGreaterThan(0.85);
    expect(Math.min(...speeds.slice(10, -10))).toBeGreaterThan(0.05);
  });

  it('is found among random boxes, with random limits and periods', async () => {
    const random = new Random(3);
    for (let seed = 1; seed <= 12; seed++) {
      const obstacles = [-0.9, 0, 0.9].map((x, i) => {
        const y = random.between(-1, 1);
        return { box: { x: [x, x + random.between(0.001, 0.3)], y: i % 2 ? [y, 3] : [-3, y] } };
      });
      const timing = {
        velocity: { x: random.between(0.3, 3), y: random.between(0.3, 3) },
        acceleration: random.between(1, 30),
        period: [0.002, 0.01, 0.1][seed % 3],
      };
      const file = { variables: axes('xy'), obstacles, start: [-1.5, 0], goal: [1.5, 0], timing };
      const { trajectory } = await timed(file, { seed, settings: { smooth: seed % 2 === 0 } });
      expect(Math.max(...loads(trajectory).flat())).toBeLessThan(1.001);
    }
  });

  it('passes its via points', async () => {
    const { trajectory } = await timed({ ...SPHERE, obstacles: [], via: [{ state: { y: 1 } }] });
    expect(Math.max(...trajectory.positions.map(([, y]) => y))).toBeGreaterThan(0.999);
  });

  it('keeps a loop closed and its bodies clear', async () => {
    const { trajectory } = await timed({
      ...galleryFile('cup-shelves'),
      timing: { velocity: 2, acceleration: 5 },
    });
    expect(Math.max(...loads(trajectory).flat())).toBeLessThan(1.001);
  });

  it('is found for a ring whose paths pass singular points', async () => {
    const file = { ...galleryFile('cyclooctane'), timing: { velocity: 1, acceleration: 3 } };
    for (let seed = 1; seed <= 3; seed++) await timed(file, { planner: 'auto', seed });
  });

  it('is given up, with the reason, if it would have too many rows', async () => {
    const result = await plan(load({ ...SPHERE, timing: { velocity: 1e-6, acceleration: 1 } }));
    expect(result).toMatchObject({
      status: 'exhausted',
      message: expect.stringMatching(/Raise timing.period/),
    });
    expect(result.path).toBeUndefined();
  });

  it('takes its speed limits from the joints, and from those that mimic them', async () => {
    const joint = (name, more) => ({
      name,
      parent: 'world',
      child: name,
      axis: [0, 0, 1],
      min: -4,
      max: 4,
      ...more,
    });
    const { trajectory } = await timed({
      kind: 'mechanism',
      links: [{ name: 'a' }, { name: 'b' }, { name: 'c' }],
      joints: [
        joint('a', { rateLimit: 3 }),
        joint('b', { rateLimit: 2 }),
        joint('c', { rateLimit: 1, mimic: { joint: 'b', multiplier: -2 } }),
      ],
      start: [0, 0],
      goal: [1, 1],
      timing: { acceleration: 10 },
    });
    expect(trajectory.limits.velocity).toEqual([3, 0.5]);
  });
});

it.each([
  [{ acceleration: 1 }, /timing\.velocity: has no limit for x, y/],
  [{ velocity: { x: 1, y: 1, w: 1 }, acceleration: 1 }, /timing\.velocity\.w/],
  [{ velocity: 1, acceleration: [1, 1] }, /timing\.acceleration: needs one number or 3/],
  [{ velocity: 0, acceleration: 1 }, /timing\.velocity/],
])('refuses the timing %j on loading', (timing, message) => {
  expect(() => load({ ...SPHERE, timing })).toThrow(message);
});

describe('the verifier', async () => {
  const problem = load(SPHERE);
  const result = await plan(problem);
  const { times, positions } = result.trajectory;
  const changed = (change) => verify(problem, { ...result, trajectory: { times, positions, ...change } });

  it('refuses rows that are too quick, too sudden, off the sphere or short of the goal', () => {
    expect(changed({}).valid).toBe(true);
    expect(changed({ times: times.map((time) => 0.98 * time) }).reason).toMatch(/over its limit/);
    expect(changed({ positions: positions.with(50, positions[49]) }).reason).toMatch(/over its limit/);
    expect(
      changed({
        positions: positions.with(
          50,
          positions[50].map((x) => 1.0001 * x),
        ),
      }).reason,
    ).toMatch(/row 50 is .* off/);
    expect(changed({ times: times.slice(0, -9), positions: positions.slice(0, -9) }).reason).toMatch(/goal/);
  });

  it('reads the exported CSV', () => {
    expect(verify(problem, trajectoryToCsv(result))).toMatchObject({ valid: true, duration: times.at(-1) });
  });

  it('is given YAML 1.1 whose numbers are all floats, with whole seconds and nanoseconds', () => {
    const text = trajectoryToRos({ ...result, variables: ['x', 'no', 'a: b'] });
    const message = parse(text, { version: '1.1', intAsBigInt: true });
    expect(message.joint_names).toEqual(['x', 'no', 'a: b']);
    expect(message.points.map((point) => point.positions)).toEqual(positions);
    expect(message.points[101].time_from_start).toEqual({ sec: 1n, nanosec: 10_000_000n });
  });
});
