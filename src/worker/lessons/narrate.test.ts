import { expect, test } from 'vitest';
import { Run } from '../../engine/run/run.ts';
import { sliceProjector, UNMOVED } from '../../engine/view/projector.ts';
import { sketch } from '../../testing/equations.ts';
import { loadGallery } from '../../testing/gallery.ts';
import { TICK, unpackBatch } from '../batch.ts';
import { Painter } from '../painter.ts';
import { Recording } from '../recording.ts';
import { narrate } from './narrate.ts';

const stage = { axes: ['x', 'y', 'z'], placement: UNMOVED };
const sphere = sketch({
  constraints: ['x^2 + y^2 + z^2 = 1'],
  obstacles: [{ y: [-0.8, 2], z: [-0.1, 0.1] }],
  start: [0, 0, -1],
  goal: [0, 0, 1],
});

function watched(problem, options) {
  const recording = new Recording();
  const run = new Run(problem, options, recording);
  run.advance(Infinity);
  const painter = new Painter(problem, sliceProjector(problem.variables, [0, 1, 2], UNMOVED));
  recording.play(0, painter, Infinity);
  return { run, ...painter.take() };
}

function allMoves(options, tick = 0) {
  const moves = [];
  for (let more; (more = narrate(sphere, { options, stage, tick, skip: moves.length })).length;)
    moves.push(...more);
  return moves;
}

test.each(['atlas-rrt', 'tb-rrt', 'cbirrt', 'auto'])(
  'the moves of %s keep time with its timeline',
  (planner) => {
    const { run, batch } = watched(sphere, { planner });
    const { ticks } = unpackBatch(batch);
    const moves = allMoves({ planner });
    expect(moves.at(-1)).toMatchObject({ title: 'A path', tick: ticks.length });
    const opened = moves.filter(({ text }) => /Chart \d+ opens/.test(text));
    expect(opened.map(({ tick }) => ticks[tick - 1])).toEqual(Array(run.stats().charts).fill(TICK.chart));
    expect(moves.filter(({ text }) => /NaN|undefined/.test(text))).toEqual([]);

    const unwatched = new Run(sphere, { planner });
    unwatched.advance(Infinity);
    expect(run.result().path).toEqual(unwatched.result().path);
  },
);

test('on a unit sphere, the readings of a step are those of geometry', () => {
  const steps = allMoves({ planner: 'atlas-rrt' }, 40).filter(({ title }) => /projection/i.test(title));
  expect(steps.length).toBeGreaterThan(20);
  for (const { readings, dots, tick } of steps) {
    expect(tick).toBeGreaterThanOrEqual(40);
    expect(readings.epsilon).toBeCloseTo(1 - Math.sqrt(1 - readings.radius ** 2), 4);
    expect(Math.hypot(...dots[0].at)).toBeCloseTo(Math.hypot(1, readings.radius), 6);
    expect(Math.hypot(...dots[1].at)).toBeCloseTo(1, 4);
  }
});

test.each([
  ['epsilon', { epsilon: 0.01, alpha: 1, radius: 0.9 }],
  ['alpha', { epsilon: 0.5, alpha: 0.2, radius: 0.9 }],
  ['radius', { epsilon: 0.5, alpha: 1, radius: 0.2 }],
])('the tightest limit gets the credit: %s', (limit, settings) => {
  const { limits } = watched(sphere, { planner: 'atlas-rrt', settings });
  expect(['epsilon', 'alpha', 'radius'].filter((key) => limits[key])).toEqual([limit]);
});

test('a limit that ends no chart can be raised without changing the run', () => {
  const torus = loadGallery('torus-passage');
  const [usual, raised] = [6, 16].map((epsilon) =>
    watched(torus, { planner: 'atlas-rrt', settings: { epsilon } }),
  );
  expect(usual.limits.epsilon).toBeUndefined();
  expect(raised.run.result().path).toEqual(usual.run.result().path);
});
