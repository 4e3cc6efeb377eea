import { describe, expect, it } from 'vitest';
import { loadGallery } from '../../../testing/gallery.ts';
import { loadRigid, originOn, UNTURNED, UPRIGHT } from '../../../testing/rigid.ts';
import { Random } from '../../math/random.ts';
import { Run } from '../../run/run.ts';
import { RoadmapGraph } from './graph.ts';
import { Neighbourhood } from './neighbourhood.ts';

function plan(problem, settings = {}, options = {}, sink = null) {
  const run = new Run(problem, { settings, iterations: 100_000, ...options }, sink);
  run.advance();
  return run.result();
}

function recorder() {
  const [nodes, edges] = [[], []];
  return {
    nodes,
    edges,
    node: (state, _, group) => nodes.push([group, ...state]),
    edge: (from, to, group) => edges.push([group, from, to, nodes.length]),
    path: () => undefined,
  };
}

const level = (z) => ({ constraints: [originOn({ normal: [0, 0, 1] }, z)] });
const BALL = [{ type: 'sphere', radius: 1 }];

describe('constrained-prm', () => {
  it('changes from set to set only where they meet', () => {
    const sets = [
      { constraints: [originOn([-2, 0, 0], 0.8)] },
      level(0),
      { constraints: [originOn({ point: [1.8, 0, 0], direction: [0, 0, 1] }, 0.5)] },
    ];
    const problem = loadRigid({
      constraints: [UPRIGHT],
      sets,
      obstacles: BALL,
      start: [-2, 0, 0.8],
      goal: [2.3, 0, -2],
    });
    const held = plan(problem, { density: 7 }).path.map(([x, y, z]) =>
      [Math.hypot(x + 2, y, z) - 0.8, z, Math.hypot(x - 1.8, y) - 0.5]
        .map((miss, i) => (Math.abs(miss) < 1e-9 ? 'ABC'[i] : ''))
        .join(''),
    );
    expect(held.filter((label, i) => label !== held[i - 1]).join(' ')).toMatch(/^A (AB )+B (BC )+C$/);
  });

  it.each([1e-3, 1, 1e3])('plans alike at the scale %f', (size) => {
    const side = [-3 * size, 3 * size];
    const problem = loadRigid({
      bounds: { x: side, y: side, z: side },
      body: [{ type: 'capsule', radius: 0.1 * size, length: size }],
      obstacles: [{ type: 'sphere', radius: size }],
      constraints: [{ type: 'coincident', body: { direction: [0, 0, 1] }, world: { normal: [0, 1, 0] } }],
      start: [-2 * size, 0, 0],
      goal: [2 * size, 0, 0],
    });
    const { path } = plan(problem, { density: 4 });
    expect(path.length).toBeGreaterThan(80);
    expect(path.length).toBeLessThan(500);
  });

  it('answers before it samples when the ends are not connected', () => {
    const result = plan(loadRigid({ sets: [level(0), level(1)], goal: [2, 0, 1] }));
    expect(result).toMatchObject({ status: 'disconnected', stats: { iterations: 1, nodes: 0 } });
    expect(result.message).toMatch(/start lies on A and the goal on B/);
  });

  it('knows that two branches of one set are not connected', () => {
    const constraints = [originOn({ direction: [0, 0, 1] }, 2), originOn({ normal: [0, 1, 0] })];
    expect(plan(loadRigid({ constraints })).status).toBe('disconnected');
  });

  it('does not call sets disconnected when only projection failed to find where they meet', () => {
    const sets = [
      [originOn({ direction: [0, 0, 1] }, 2)],
      [originOn({ direction: [0, 1, 0] }, 0.5), originOn({ direction: [1, 0, 0] }, 0.7)],
    ].map((constraints) => ({ constraints }));
    const result = plan(loadRigid({ sets, goal: [0.5, 0.7, 0] }));
    expect(result).toMatchObject({
      status: 'exhausted',
      message: expect.stringMatching(/No pose was found/),
    });
  });

  it('ends when a wall parts the roadmap', () => {
    const obstacles = [{ type: 'box', size: [1e-4, 9, 9] }];
    const result = plan(loadRigid({ constraints: UNTURNED, obstacles }), { density: 5 });
    expect(result).toMatchObject({ status: 'exhausted', stats: { samples: 125 } });
  });

  it('keeps within the bounds where the short way round leaves them', () => {
    const constraints = [...UNTURNED, originOn([0, 1.2, 0], 2), ...level(0).constraints];
    const [x, y] = [2 * Math.sin(0.6), 1.2 + 2 * Math.cos(0.6)];
    const { path } = plan(loadRigid({ constraints, start: [-x, y, 0], goal: [x, y, 0] }));
    expect(Math.min(...path.map((row) => row[1]))).toBeCloseTo(-0.8, 2);
  });

  it('goes between opposite poles of a sphere', () => {
    expect(
      plan(loadRigid({ constraints: [...UNTURNED, originOn([0, 0, 0], 2)] }), { density: 6 }).status,
    ).toBe('solved');
  });

  it('stays put when the start is the goal', () => {
    expect(plan(loadRigid({ ...level(1), goal: [-2, 0, 0] }), { density: 2 }).path).toEqual([
      [-2, 0, 0, 0, 0, 0, 1],
    ]);
  });

  it('joins ends that lie on no set by trees, round a shelf that hides the set from them', () => {
    const shelves = [-2, 2].map((x) => ({ type: 'box', size: [2, 2, 0.1], xyz: [x, 0, 1] }));
    const problem = loadRigid({ constraints: [UPRIGHT, ...level(2).constraints], obstacles: shelves });
    for (const seed of [1, 2, 3]) {
      const onSet = plan(problem, { density: 5 }, { seed }).path.map((row) =>
        Math.abs(row[2] - 2) < 1e-9 ? 'o' : '-',
      );
      expect(onSet.join('')).toMatch(/^-+o+-+$/);
    }
  });

  it('gives up on an end that is walled off from every set', () => {
    const obstacles = [{ type: 'box', size: [9, 9, 0.1], xyz: [0, 0, 1] }];
    expect(plan(loadRigid({ ...level(2), obstacles, goal: [2, 0, 2] }), { density: 2 }).status).toBe(
      'exhausted',
    );
  });

  it('has the same components whether or not it tries neighbours that are joined already', () => {
    const leaders = (links) => {
      const sink = recorder();
      plan(loadGallery('s-hole'), { density: 7, neighbours: 12, links }, {}, sink);
      const leader = sink.nodes.map((_, i) => i);
      const find = (i) => (leader[i] === i ? i : find(leader[i]));
      for (const [, a, b] of sink.edges) leader[Math.max(find(a), find(b))] = Math.min(find(a), find(b));
      return leader.map((_, i) => find(i));
    };
    expect(new Set(leaders(0)).size).toBeGreaterThan(3);
    expect(leaders(0)).toEqual(leaders(500));
  });

  it('reports edges only between nodes that share their label, and plans the same watched or not', () => {
    const [problem, sink] = [loadGallery('s-hole'), recorder()];
    const result = plan(problem, {}, {}, sink);
    expect(result.path).toEqual(plan(problem).path);
    expect(sink.nodes).toHaveLength(result.stats.nodes);
    const strays = sink.edges.filter(([group, a, b, known]) =>
      [a, b].some(
        (node) => node >= known || !problem.groups[sink.nodes[node][0]].includes(problem.groups[group]),
      ),
    );
    expect(sink.edges.length).toBeGreaterThan(result.stats.edges);
    expect(strays).toEqual([]);
  });
});

describe('the kept roadmap', () => {
  const load = () =>
    loadRigid({ constraints: [UPRIGHT, ...level(0).constraints], obstacles: BALL, planner: { density: 8 } });
  const moved = (problem, z = 0) => problem.withEnds([0, -2, z, 0, 0, 0, 1], [0, 2, 0, 0, 0, 1, 0]);

  it.each([0, 2])('answers new ends at height %i without sampling, just as a new one would', (z) => {
    const [problem, kept, fresh] = [load(), recorder(), recorder()];
    plan(problem);
    plan(problem.withEnds([1, 1, 2, 0, 0, 0, 1], problem.goal));
    const result = plan(moved(problem, z), {}, {}, kept);
    expect(result).toMatchObject({ status: 'solved', stats: { reused: 1, samples: 512 } });
    expect(result.stats.iterations).toBeLessThan(50);
    expect(result.path).toEqual(plan(moved(load(), z), {}, {}, fresh).path);
    expect([kept.nodes, kept.edges]).toEqual([fresh.nodes, fresh.edges]);
  });

  it('serves no repeated run, other seed, other setting or other planner', () => {
    const reused = (second) => {
      const problem = load();
      plan(problem);
      return second(problem).stats.reused;
    };
    const twice = (problem) => [plan(problem), plan(problem)][1];
    expect([
      reused((problem) => plan(problem)),
      reused((problem) => twice(moved(problem))),
      reused((problem) => plan(moved(problem), {}, { seed: 2 })),
      reused((problem) => plan(moved(problem), { sampler: 'halton' })),
      reused((problem) => plan(moved(problem), {}, { planner: 'prm' })),
    ]).toEqual([0, 0, 0, 0, 0]);
  });
});

it('plans across sets that do not meet with prm, on as many samples', () => {
  const problem = loadRigid({ sets: [level(0), level(1)], obstacles: BALL, goal: [2, 0, 1] });
  const result = plan(problem, { density: 3 }, { planner: 'prm' });
  expect(result).toMatchObject({
    status: 'solved',
    settings: { constraints: 'ignored' },
    stats: { samples: 486 },
  });
});

it.each([0, 2.2])(
  'finds the neighbours that brute force finds in SE(3), when set up for the radius %f',
  (usual) => {
    const { anywhere } = loadRigid({ body: BALL }).body;
    const random = new Random(1);
    const states = Array.from({ length: 1500 }, () =>
      anywhere.stateFor(anywhere.ranges.map((range) => random.between(...range))),
    );
    const neighbourhood = new Neighbourhood(anywhere, 10, usual);
    states.forEach((state, node) => neighbourhood.add(node, state));
    for (const a of states.slice(0, 30)) {
      const distances = states.map((b) => {
        const cosine = Math.min(1, Math.abs(a[3] * b[3] + a[4] * b[4] + a[5] * b[5] + a[6] * b[6]));
        return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2], 2 * Math.acos(cosine));
      });
      const expected = [...states.keys()]
        .filter((i) => distances[i] <= 2.2)
        .sort((i, j) => distances[i] - distances[j]);
      const found = neighbourhood.find(a, 2.2);
      expect([...neighbourhood.members.subarray(0, found)]).toEqual(expected.slice(0, 10));
    }
  },
);

it('finds routes as cheap as Floyd and Warshall’s, and avoids a cut arc', () => {
  const random = new Random(2);
  const graph = new RoadmapGraph(1);
  const nodes = Array.from({ length: 40 }, () =>
    graph.addNode(Float64Array.of(random.next(), random.next(), 0, 0, 0, 0, 1), 0),
  );
  const direct = nodes.map((a) => nodes.map((b) => (a === b ? 0 : Infinity)));
  for (const a of nodes.slice(1)) {
    for (const b of new Set([a - 1, random.below(a)])) {
      direct[a][b] = direct[b][a] = random.between(1.5, 4);
      graph.addEdge(a, b, 0, direct[a][b]);
    }
  }
  const least = structuredClone(direct);
  for (const k of nodes)
    for (const a of nodes)
      for (const b of nodes) least[a][b] = Math.min(least[a][b], least[a][k] + least[k][b]);
  for (const goal of nodes) {
    expect(graph.route(0, goal).reduce((sum, { from, to }) => sum + direct[from][to], 0)).toBeCloseTo(
      least[0][goal],
      9,
    );
  }
  const cut = graph.route(0, 39).at(-1);
  graph.cut(cut.id);
  expect(graph.route(0, 39)).not.toContainEqual(cut);
});
