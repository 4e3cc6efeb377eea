import { describe, expect, it } from 'vitest';
import { loadGallery } from '../../../testing/gallery.ts';
import {
  cartPole,
  doublePendulum,
  energyOf,
  GRAVITY,
  loadMachine,
  parallelogram,
  pendulum,
} from '../../../testing/machines.ts';
import { Run } from '../../run/run.ts';

function plan(problem, options = {}, sink = null) {
  const run = new Run(problem, { iterations: 20_000, timeLimit: 600, ...options }, sink);
  run.advance();
  return run.result();
}

function expectSolved(problem, options) {
  const result = plan(problem, options);
  expect(result.status).toBe('solved');
  expect(result.stats.gap).toBeLessThan(1e-7);
  expect([result.times.length, result.actions.length + 1]).toEqual([result.path.length, result.path.length]);
  return result;
}

function recorder() {
  const [nodes, charts] = [[], []];
  const sink = { node: (state) => nodes.push([...state]), chart: (centre) => charts.push([...centre]) };
  return { nodes, charts, sink: { border() {}, hole() {}, path() {}, ...sink } };
}

const fourBar = loadGallery('four-bar');
const opening = ([q1, q2, q3]) => {
  const sum = (wave) => wave(q1) + 1.1 * wave(q1 + q2) + wave(q1 + q2 + q3);
  return Math.hypot(sum(Math.cos) + 0.5, sum(Math.sin));
};

describe('kino-atlas-rrt', () => {
  it.each([16, 12, 8, 4].flatMap((torque) => ['lqr', 'random'].map((steering) => [torque, steering])))(
    'swings the four-bar up with %i N·m and %s steering, on the work of its motor',
    (torque, steering) => {
      const { path, times, actions } = expectSolved(fourBar, { settings: { torque, steering } });
      const power = (row) => [0.2, 0.05, 0.05, 0.05].reduce((sum, b, i) => sum + b * row[4 + i] ** 2, 0);
      const gained = actions.reduce((sum, [u], i) => {
        const loss = ((power(path[i]) + power(path[i + 1])) * (times[i + 1] - times[i])) / 2;
        return sum + u * (path[i + 1][0] - path[i][0]) - loss;
      }, 0);
      expect(gained).toBeCloseTo(energyOf(fourBar, fourBar.goal) - energyOf(fourBar, fourBar.start), 1);
      expect(Math.max(...actions.flat().map(Math.abs))).toBeLessThanOrEqual(torque);
      expect(Math.max(...path.map(opening))).toBeLessThan(1e-10);
    },
  );

  it('solves the delta-robot', () => {
    expectSolved(loadGallery('delta-robot'));
  });

  it('solves the five-bar, and optimises it to under a quarter of the time that it found', () => {
    const { stats } = expectSolved(loadGallery('five-bar'), { seed: 2 });
    expect(stats.duration).toBeLessThan(stats.foundDuration / 4);
  });

  it('closes a wide gap so well that the torques alone carry a pendulum to the top', () => {
    const { times, actions, stats } = expectSolved(loadMachine(pendulum()), {
      settings: { steering: 'random', beta: 0.5 },
    });
    let [angle, rate] = [0, 0];
    actions.forEach(([torque], i) => {
      const h = (times[i + 1] - times[i]) / 200;
      for (let step = 0; step < 200; step++) {
        angle += (h * rate) / 2;
        rate += h * (torque - GRAVITY * Math.sin(angle));
        angle += (h * rate) / 2;
      }
    });
    expect(stats.treeGap).toBeGreaterThan(0.05);
    expect(Math.hypot(Math.sin(angle), Math.cos(angle) + 1, rate)).toBeLessThan(1e-3);
  });

  it.each([
    ['a pendulum of two millimetres', pendulum(0.002)],
    ['a cart and pole', cartPole()],
    ['a cart and pole in millimetres', cartPole(1000)],
    ['an acrobot', doublePendulum({}, { torque: 4 })],
    ['an overconstrained linkage', parallelogram()],
    [
      'a strong arm with low rate limits',
      doublePendulum({ torque: 100, rateLimit: 1 }, { torque: 50, rateLimit: 1 }),
    ],
    ['a heavily damped arm', doublePendulum({ torque: 60, damping: 20 }, { torque: 30, damping: 20 })],
    [
      'a start that rests on a limit',
      { ...pendulum(1, { min: 0.5, max: 3, torque: 15 }), start: [0.5], goal: [3] },
    ],
    ['a goal next to the start', { ...pendulum(), goal: [0.001] }],
    ['a throw', { ...pendulum(), goal: [1], dynamics: { goalRates: [5] } }],
  ])('solves %s', (_, file) => {
    expectSolved(loadMachine(file));
  });

  it('goes the other way round an obstacle, however thin', () => {
    const file = {
      ...pendulum(1, { torque: 12 }),
      goal: [1],
      obstacles: [{ box: { swing: [0.5, 0.5001] } }],
    };
    expect(expectSolved(loadMachine(file)).path.at(-1)[0]).toBeCloseTo(1 - 2 * Math.PI, 9);
  });

  it('gives one row when the start is the goal', () => {
    expect(plan(loadMachine({ ...pendulum(), goal: [0] }))).toMatchObject({
      path: [[0, 0]],
      times: [0],
      actions: [],
    });
  });

  it('finds nothing when damping outweighs the motor', () => {
    expect(plan(loadMachine(pendulum(1, { torque: 0.5, damping: 1 })), { iterations: 1000 }).status).toBe(
      'iteration-limit',
    );
  });

  it('plans the same motion when watched, and shows states that are on the manifold', () => {
    const { nodes, charts, sink } = recorder();
    const { path, stats } = plan(fourBar, {}, sink);
    expect(path).toEqual(plan(fourBar).path);
    expect([nodes.length, charts.length]).toEqual([stats.nodes, stats.charts]);
    expect(Math.max(...[...nodes, ...charts].map(opening))).toBeLessThan(1e-8);
  });

  it.each([{ epsilon: 0.02 }, { alpha: 0.15 }, { radius: 0.3 }])('opens more charts with %o', (settings) => {
    const density = ({ stats }) => stats.charts / stats.nodes;
    expect(density(plan(fourBar, { settings }))).toBeGreaterThan(1.5 * density(plan(fourBar)));
  });
});

describe('kino-rrt', () => {
  it.each(['euler', 'heun', 'rk4'])('reports its drift with %s, and no path', (integrator) => {
    const { nodes, sink } = recorder();
    const { status, message, path, stats } = plan(
      fourBar,
      { planner: 'kino-rrt', settings: { integrator } },
      sink,
    );
    expect([status, path]).toEqual(['exhausted', undefined]);
    expect(message).toMatch(/drifted/);
    expect(stats.drift).toBeGreaterThan(1e-8);
    expect(Math.max(...nodes.map(opening))).toBeGreaterThan(stats.drift / 10);
  });

  it('solves an open chain, where there is no manifold to leave', () => {
    expect(expectSolved(loadMachine(pendulum()), { planner: 'kino-rrt' }).stats.drift).toBe(0);
  });
});
