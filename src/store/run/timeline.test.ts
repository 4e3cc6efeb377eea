import { describe, expect, it, vi } from 'vitest';
import { loadProblem } from '../../engine/run/load.ts';
import { Run } from '../../engine/run/run.ts';
import { sliceProjector, UNMOVED } from '../../engine/view/projector.ts';
import { HIDDEN } from '../../worker/batch.ts';
import { Painter } from '../../worker/painter.ts';
import { Recording } from '../../worker/recording.ts';
import { Session } from '../../worker/session.ts';
import { Timeline } from './timeline.ts';

/** Four variables and three dimensions, so that there is no surface to mesh. */
const file = {
  variables: [...'xyzw'].map((name) => ({ name, min: -2, max: 2 })),
  constraints: ['x^2 + y^2 + z^2 + w^2 = 1'],
  obstacles: [{ where: 'abs(z) < 0.1 and x < 0.7' }],
  start: [0, 0, -1, 0],
  goal: [0, 0, 1, 0],
  planner: { name: 'atlas-rrt', delta: 0.05 },
};
const text = JSON.stringify(file);

/** A worker's session, and what a page would have made of its messages. */
function watch() {
  const page = { timeline: new Timeline(), messages: [] };
  const session = new Session((message) => {
    page.messages.push(structuredClone(message));
    if (message.type === 'stage') page.timeline = new Timeline();
    if (message.type === 'progress') page.timeline.append(message);
  });
  const send = (...messages) => {
    for (const message of messages) session.receive(message);
    while (session.work());
    page.timeline.seek(Infinity);
  };
  const last = (type) => page.messages.findLast((message) => message.type === type);
  return { page, send, last };
}

const run = (request, id = 1) => ({ type: 'run', run: id, request, view: {} });
const drawn = (track) => [...track.vertices.subarray(0, track.count * track.slotSize)];

describe('a watched run', () => {
  it('finds the same path as one that nobody watches, and shows every node and chart', () => {
    const { page, send, last } = watch();
    send(run({ text, seed: 7 }));
    const alone = new Run(loadProblem(text), { seed: 7 });
    alone.advance();
    const { path, stats, length } = alone.result();
    expect(last('finished').result.path).toEqual(path);
    expect(page.timeline.counts()).toEqual({ nodes: stats.nodes, charts: stats.charts, holes: stats.holes });
    expect(page.timeline.charts.count).toBe(stats.charts);
    expect(page.timeline.path().length).toBe(length);
  });

  it('looks the same at a tick whether it is reached forwards or backwards', () => {
    const { page, send } = watch();
    send(run({ text, planner: 'atlas-birrt-star', iterations: 150 }));
    const { timeline } = page;
    const look = (tick) => (
      timeline.seek(tick),
      [drawn(timeline.edges), drawn(timeline.charts), timeline.counts()]
    );
    const backwards = look(timeline.length / 2);
    expect(look(0)).toEqual([[], [], { nodes: 0, charts: 0, holes: 0 }]);
    expect(look(timeline.length / 2)).toEqual(backwards);
    expect(backwards[1].length).toBeGreaterThan(0);
  });

  it('opens only the latest of several requests', () => {
    const { page, send } = watch();
    send(run({ text, seed: 1 }, 1), run({ text, seed: 2 }, 2));
    expect(new Set(page.messages.flatMap((message) => message.run ?? []))).toEqual(new Set([2]));
  });

  it('keeps the last good problem when a text is refused, and says where', () => {
    const { send, last } = watch();
    send(run({ text }));
    send(run({ text: JSON.stringify({ ...file, view: { axes: ['q'] } }, null, 1) }, 2));
    expect(last('refused').fault).toMatchObject({
      field: ['view', 'axes', 0],
      position: { line: expect.any(Number) },
    });
    send({ type: 'view', view: { axes: ['w', 'x'] } });
    expect(last('stage')).toMatchObject({ run: 1, stage: { axes: ['w', 'x'], flat: true } });
  });

  it('moves an end without losing the rest of the file', () => {
    const { send, last } = watch();
    const moved = { ...file, goal: [0, 0.6, 0.8, 0] };
    send(run({ text }));
    send({ ...run({ text: JSON.stringify(moved) }, 2), dragging: true });
    expect(last('finished').result.problem).toMatchObject(moved);
    expect(last('finished').result.path.at(-1)).toEqual(moved.goal.map((value) => expect.closeTo(value, 6)));
  });

  it('plans a dragged end as a fresh load would once it is let go', () => {
    const { send, last } = watch();
    const free = { ...file, planner: { name: 'cbirrt' } };
    const moved = JSON.stringify({ ...free, goal: [0, 0.8, -0.6, 0] });
    send(run({ text: JSON.stringify(free) }));
    send({ ...run({ text: moved }, 2), dragging: true });
    send(run({ text: moved }, 3));
    const alone = new Run(loadProblem(moved));
    alone.advance();
    expect(last('finished').result.path).toEqual(alone.result().path);
  });

  it('replays a result only if its path passes the verifier', async () => {
    const { send, last } = watch();
    send(run({ text }));
    const { result } = last('finished');
    send(run({ text, replay: result }, 2));
    // The verdict's code is loaded on demand.
    await vi.waitFor(() => (send(), expect(last('finished').run).toBe(2)), { timeout: 60_000 });
    expect(last('finished')).toMatchObject({ result: { status: 'solved', path: result.path } });
    send(run({ text, replay: { ...result, path: result.path.with(5, [0, 0, -0.9, 0]) } }, 3));
    await vi.waitUntil(() => last('refused'));
    expect(last('refused')).toMatchObject({ run: 3, fault: { field: ['path', 5] } });
  });

  it('tells of a chart and of the atlas as they were at a tick', () => {
    const { page, send, last } = watch();
    send(run({ text }));
    const ask = (question) => (send({ type: 'ask', id: 0, question }), last('answer').answer);
    const chart = ask({ topic: 'chart', index: 0, tick: page.timeline.length });
    expect(chart.centre).toEqual(file.start);
    expect(chart.borders.length).toBeGreaterThan(0);
    expect(ask({ topic: 'chart', index: chart.borders[0].neighbour, tick: 2 })).toBeNull();
    const rows = ask({ topic: 'atlas', tick: Infinity })
      .split('\n')
      .map((row) => row.split(' ').map(Number));
    const radii = rows
      .filter((row) => row.length === 6 && row.every(Number.isFinite))
      .map(([x, y, z]) => Math.hypot(x, y, z));
    expect(Math.max(...radii)).toBeGreaterThan(1);
    expect(Math.max(...radii)).toBeLessThanOrEqual(Math.hypot(1, chart.radius) + 1e-9);
  });
});

describe('batches', () => {
  it('replace a rewired edge, hide a cut one, and step by iterations', () => {
    const recording = new Recording();
    const state = (x, y) => Float64Array.of(x, y, 0, 0);
    recording.node(state(0, 0), -1, 0);
    recording.node(state(1, 0), 0, 0);
    recording.node(state(1, 1), 1, 0);
    recording.endStep(() => 0);
    recording.reparent(2, 0, 1, state(0, 1));
    recording.reparent(1, -1, 0);
    recording.endStep(() => 0);

    const problem = loadProblem(text);
    const painter = new Painter(problem, sliceProjector(problem.variables, [0, 1], UNMOVED));
    const timeline = new Timeline();
    for (let at = 0; at < recording.length; timeline.append(painter.take()))
      at = recording.play(at, painter, 2);
    const edges = () =>
      Array.from({ length: timeline.edges.count }, (_, slot) =>
        drawn(timeline.edges).slice(8 * slot, 8 * slot + 8),
      ).filter((edge) => edge[3] !== HIDDEN);

    timeline.seek(timeline.nextStep());
    expect(edges()).toEqual([
      [0, 0, 0, 0, 1, 0, 0, 0],
      [1, 0, 0, 0, 1, 1, 0, 0],
    ]);
    timeline.seek(timeline.nextStep());
    expect(edges()).toEqual([
      [0, 0, 0, 1, 0, 1, 0, 1],
      [0, 1, 0, 1, 1, 1, 0, 1],
    ]);
  });
});
