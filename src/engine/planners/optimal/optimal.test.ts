import { describe, expect, it } from 'vitest';
import { galleryFile, loadGallery } from '../../../testing/gallery.ts';
import { GEODESICS } from '../../../testing/geodesics.ts';
import { Random } from '../../math/random.ts';
import { loadProblem } from '../../run/load.ts';
import { Run } from '../../run/run.ts';
import { resolveSettings } from '../../run/settings.ts';
import { atlasBiRrtStar } from './atlas-birrt-star.ts';
import { atlasRrtStar } from './atlas-rrt-star.ts';
import { NO_ARC } from './graph.ts';

const PLANNERS = ['atlas-birrt-star', 'atlas-rrt-star'];
const SPHERE = GEODESICS[0].file;

function plan(problem, options, sink = null) {
  const run = new Run(problem, { planner: 'atlas-birrt-star', iterations: 300, ...options }, sink);
  run.advance();
  return run.result();
}

/** Keeps what a page would draw. */
function watcher() {
  const [nodes, costs] = [[], []];
  const ignore = () => {};
  return {
    nodes,
    costs,
    node: (state, parent, group, via) =>
      nodes.push({ state: [...state], parent, group, via: [...(via ?? [])] }),
    reparent: (node, parent, group, via) =>
      Object.assign(nodes[node], { parent, group, via: [...(via ?? [])] }),
    path: (_, cost) => costs.push(cost),
    ...{ edge: ignore, chart: ignore, border: ignore, hole: ignore },
  };
}

/** Steps a planner by hand. `refuses` stands in for a verifier that finds a fault. */
function drive(definition, problem, given, iterations, refuses = undefined) {
  const costs = [];
  let offers = 0;
  const settings = resolveSettings(problem, definition, given);
  const offer = (trajectory, cost) => {
    const fault = refuses?.(offers++)
      ? { waypoint: 20, reason: 'refused' }
      : problem.verify(trajectory, settings);
    if (!fault) costs.push(cost);
    return fault;
  };
  const planner = definition.create(problem, settings, {
    random: new Random(4),
    sink: null,
    offer,
    expired: () => false,
  });
  for (let i = 0; i < iterations; i++) planner.step();
  return { planner, costs };
}

/** From the start to the goal, with every edge walked. */
function dijkstra(graph) {
  const costs = Array.from({ length: graph.nodeCount }, (_, node) => (node ? Infinity : 0));
  const open = new Set(costs.keys());
  while (open.size) {
    const node = [...open].reduce((a, b) => (costs[b] < costs[a] ? b : a));
    open.delete(node);
    for (let arc = graph.firstArc(node); arc !== NO_ARC; arc = graph.nextArc(arc)) {
      costs[graph.head(arc)] = Math.min(costs[graph.head(arc)], costs[node] + graph.costOf(arc));
    }
  }
  return costs[1];
}

describe('atlas-birrt-star', () => {
  it.each(GEODESICS.map(({ file, cheapest }) => [file.name, file, cheapest]))(
    'comes within half a percent of the closed form: %s',
    (_, file, cheapest) => {
      const { cost } = plan(loadProblem(file), { iterations: 1000 });
      expect(Math.abs(cost / cheapest - 1)).toBeLessThan(0.005);
    },
  );

  it('converges by samples alone', () => {
    const { length } = plan(loadProblem(SPHERE), { iterations: 1000, settings: { refine: false } });
    expect(length / GEODESICS[0].cheapest).toBeLessThan(1.01);
  });

  it.each([
    ['torus-corridor', {}],
    ['torus-corridor', { refine: false }],
    ['torus-corridor', { refine: false, informed: false, gamma: 8 }],
    ['cheapest-valley', {}],
    ['cheapest-valley', { refine: false }],
  ])("ends at the cost of Dijkstra's algorithm on its graph: %s %o", (id, settings) => {
    const { planner, costs } = drive(atlasBiRrtStar, loadGallery(id), settings, 300);
    expect(planner.graph.walks).toBeLessThan(planner.graph.edgeCount);
    expect(costs.at(-1)).toBeCloseTo(dijkstra(planner.graph), 7);
    expect(planner.counts().cuts).toBe(0);
  });

  it.each([atlasBiRrtStar, atlasRrtStar])(
    'cuts the edges that the verifier refuses, as $name',
    (definition) => {
      const refuses = (offer) => offer < 8 && offer % 2 === 0;
      const { planner, costs } = drive(definition, loadProblem(SPHERE), { refine: false }, 400, refuses);
      expect(planner.counts().cuts).toBeGreaterThan(1);
      expect(costs.at(-1) / GEODESICS[0].cheapest).toBeLessThan(1.05);
      if (definition === atlasBiRrtStar) expect(costs.at(-1)).toBeCloseTo(dijkstra(planner.graph), 7);
    },
  );

  it('estimates γ* from the area of a sphere', () => {
    const settings = { informed: false, refine: false };
    const { stats } = plan(loadProblem({ ...SPHERE, obstacles: [] }), { iterations: 1000, settings });
    const threshold = Math.sqrt((2 * 1.5 * 4 * Math.PI) / Math.PI);
    expect(stats.gamma).toBeGreaterThan(threshold);
    expect(stats.gamma).toBeLessThan(1.6 * threshold);
    expect(plan(loadProblem(SPHERE), { iterations: 5, settings: { gamma: 7 } }).stats.gamma).toBe(7);
  });

  it('finds the corridor on the torus', () => {
    const { path } = plan(loadGallery('torus-corridor'), { iterations: 1000 });
    const crossing = path.find(([, y]) => y > 0);
    expect(Math.abs(crossing[0] - 1)).toBeLessThan(0.085 / 2);
  });

  it('takes the valley when height costs, and the ridges when it does not', () => {
    const cheapest = plan(loadGallery('cheapest-valley'), { iterations: 1000 });
    const shortest = plan(loadProblem({ ...galleryFile('cheapest-valley'), cost: undefined }), {});
    const summit = ({ path }) => Math.max(...path.map(([, , z]) => z));
    expect(summit(cheapest)).toBeLessThan(0.15);
    expect(summit(shortest)).toBeGreaterThan(0.3);
    expect(cheapest.length).toBeGreaterThan(1.2 * shortest.length);
  });

  it('moves a mechanism whose bodies collide', () => {
    expect(plan(loadGallery('wam-maze'), { iterations: 200 }).status).toBe('solved');
  });
});

describe.each(PLANNERS)('%s', (planner) => {
  it('reports ever cheaper paths, and finds the same one unwatched', () => {
    const [problem, sink] = [loadGallery('torus-corridor'), watcher()];
    const watched = plan(problem, { planner }, sink);
    expect(sink.costs.length).toBeGreaterThan(2);
    sink.costs.slice(1).forEach((cost, i) => expect(cost).toBeLessThan(sink.costs[i]));
    expect(sink.costs.at(-1)).toBeCloseTo(watched.length, 9);
    expect(plan(problem, { planner }).path).toEqual(watched.path);
  });

  it('shows a watcher trees whose edges follow the surface', () => {
    const sink = watcher();
    const { stats } = plan(loadProblem(SPHERE), { planner }, sink);
    expect(sink.nodes).toHaveLength(stats.nodes);
    for (const { state, parent, group, via } of sink.nodes.slice(2)) {
      expect(group).toBe(sink.nodes[parent].group);
      const line = [...sink.nodes[parent].state, ...via, ...state];
      const gaps = line.slice(3).map((value, i) => Math.abs(value - line[i]));
      expect(Math.max(...gaps)).toBeLessThan(0.13);
    }
  });

  it('keeps the best path when it is stopped', () => {
    const run = new Run(loadProblem(SPHERE), { planner });
    run.advance(Infinity, 100);
    const { cost } = run.best;
    run.cancel();
    expect(run.result().cost).toBeLessThanOrEqual(cost);
  });

  it('finds no way through a thin wall', () => {
    const problem = loadProblem({ ...SPHERE, obstacles: [{ box: { x: [-1e-6, 1e-6] } }] });
    expect(plan(problem, { planner }).status).toBe('iteration-limit');
  });

  it('turns an angle the short way, and stops when the path is straight', () => {
    const variables = ['a', 'b'].map((name) => ({ name, angle: true }));
    const problem = loadProblem({ variables, constraints: [], start: [3, 20], goal: [-3, 21] });
    const { length, stats } = plan(problem, { planner });
    expect(length).toBeCloseTo(Math.hypot(2 * Math.PI - 6, 1), 9);
    expect(stats.iterations).toBe(1);
  });

  it('changes sheet where sheets meet', () => {
    expect(plan(loadGallery('two-spheres'), { planner }).status).toBe('solved');
  });

  it('refuses a cost that turns out not to be positive', () => {
    const problem = loadProblem({ ...SPHERE, cost: 'x^2 - 0.1' });
    expect(() => plan(problem, { planner })).toThrow(
      /^cost: must be positive everywhere, but is \S+ at x = /,
    );
  });
});
