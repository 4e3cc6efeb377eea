import type { GeometricProblem } from '../../geometric/problem.ts';
import { leastBy } from '../../math/arrays.ts';
import { PathSmoother } from '../../path/smoother.ts';
import type { Settings } from '../../problem/problem.ts';
import type { PlannerContext, PlannerDefinition } from '../base/planner.ts';
import { trivialPlanner } from '../base/trivial-planner.ts';
import { Detours } from './detours.ts';
import { DEFAULT_ITERATIONS, STAR_PARAMETERS } from './parameters.ts';
import { NEAR_MISS, Refiner } from './refiner.ts';
import { Rewiring } from './rewiring.ts';
import { StarPlanner } from './star-planner.ts';
import { knowsWalls, tightenerFor, type Tightener } from './tighteners.ts';
import { GOAL, START } from './trees.ts';

/** With a path in hand, the extra attempt to join the other tree is made for about this many nodes per e-fold. */
const JOIN_ATTEMPTS = 50;

/** Algorithm 1 of Jaillet and Porta, "Efficient asymptotically-optimal path planning on manifolds". */
class AtlasBiRrtStar extends StarPlanner {
  protected readonly rewiring: Rewiring;
  private readonly refiner: Refiner | null = null;
  private tightener: Tightener | null = null;
  private iterations = 0;
  /** Whether the newest node has a neighbour in the other tree. */
  private seesOtherTree = false;

  constructor(problem: GeometricProblem, settings: Settings, context: PlannerContext) {
    super(problem, settings, context);
    this.rewiring = new Rewiring(this.graph, this.trees, this.goals, context.expired);
    this.addEnd(problem.start, START, true);
    this.addEnd(problem.goal, GOAL, true);
    if (!settings.refine) return;
    this.slack = 1 + NEAR_MISS;
    const detours = new Detours(
      this.graph,
      this.goals,
      this.indexes,
      this.localPlanner.manifold.metric,
      context.random,
    );
    this.refiner = new Refiner(new PathSmoother(this.localPlanner, this.cost, context.random), {
      bestCost: () => this.bestCost(),
      bestPath: () => this.waypointsOf(this.bestRoute()),
      shortened: (path) => this.shortened(path, settings),
      insert: (path) => this.insert(path),
      avoid: (path) => detours.avoid(path),
      findDetour: () => detours.find(),
      waypointsOf: (route) => this.waypointsOf(route),
    });
  }

  finish(): void {
    if (this.tightener) this.insert(this.tightener.path());
    this.refiner?.flush();
    this.deliver();
  }

  override release(): void {
    this.tightener?.release?.();
    super.release();
  }

  protected iterate(): void {
    if (this.iterations++ === 0) this.extend(START, GOAL);
    else if (this.sampler.draw(this.target, this.iterations % 2)) {
      if (this.delivered === Infinity) this.explore();
      else this.densify();
    }
    this.addGoal(true);
    this.rewiring.propagate();
    if (this.delivered < Infinity) this.refiner?.advance();
  }

  protected link(node: number, parent: number, radius: number): void {
    const { graph, trees } = this;
    this.seesOtherTree = false;
    for (const index of this.indexes) {
      for (let i = this.near(index, node, radius) - 1; i >= 0; i--) {
        const neighbour = index.found[i];
        if (neighbour !== parent) graph.addEdge(neighbour, node);
        this.seesOtherTree ||= trees.groups[neighbour] !== trees.groups[node];
      }
    }
    this.rewiring.chooseParent(node);
  }

  protected joined(arc: number): void {
    this.rewiring.enqueue(this.graph.head(arc));
    this.rewiring.enqueue(this.graph.head(arc ^ 1));
  }

  protected bestCost(): number {
    return this.rewiring.best;
  }

  protected bestRoute(): number[] {
    return this.rewiring.route();
  }

  protected override recover(): void {
    // Just above the delivered cost, so that the delivered route is found again.
    this.rewiring.restart(this.delivered * (1 + 1e-12));
  }

  /** Until the trees meet they take turns, and the attempt to join keeps the ground that it gains. */
  private explore(): void {
    const group = this.iterations % 2;
    const from = this.nearest(this.sampler.anchor, group);
    const node = this.reach(from);
    if (node === from || this.trees.groups[node] !== group) return;
    this.extend(this.nearestAcross(node), node);
  }

  private densify(): void {
    const { graph } = this;
    const from = this.nearest(this.sampler.anchor);
    const node = this.reach(from);
    if (node === from || this.seesOtherTree) return;
    if (this.context.random.next() * graph.nodeCount > JOIN_ATTEMPTS) return;
    this.joined(graph.addEdge(this.nearestAcross(node), node));
  }

  private nearestAcross(node: number): number {
    return this.nearest(this.graph.states.read(node, this.target), 1 - this.trees.groups[node]);
  }

  /** The shorteners among bodies know the walls' normals, which the refiner's own smoother has to guess. */
  private *shortened(path: Float64Array, settings: Settings): Generator<void, Float64Array> {
    const { problem } = this;
    if (!knowsWalls(problem.system)) return path;
    const tightener = (this.tightener = tightenerFor(
      problem,
      path,
      { ...settings, smooth: true },
      this.context.random,
    ));
    while (!tightener.advance()) yield;
    const shorter = tightener.path();
    tightener.release?.();
    this.tightener = null;
    return shorter;
  }

  private insert(path: Float64Array): void {
    const { data, width } = this.graph.states;
    const gap = (goal: number): number =>
      this.problem.manifold.metric.distance(data, path, goal * width, path.length - width);
    this.graft(START, path, leastBy(this.goals.nodes, gap), false);
    this.rewiring.propagate();
  }
}

/** Algorithm 1 with nothing added: each iteration steers once, from the nearest node to one sample of the atlas. */
class PaperBiRrtStar extends AtlasBiRrtStar {
  constructor(problem: GeometricProblem, settings: Settings, context: PlannerContext) {
    super(problem, { ...settings, refine: false, informed: false }, context);
  }

  protected override iterate(): void {
    this.sampler.drawFromAtlas(this.target);
    this.extend(this.nearest(this.target));
    this.addGoal(true);
    this.rewiring.propagate();
  }
}

export const atlasBiRrtStar: PlannerDefinition<GeometricProblem> = {
  name: 'atlas-birrt-star',
  title: 'AtlasBiRRT*',
  summary: 'Two trees share a graph and rewire it, so that the path converges to the cheapest one.',
  family: 'geometric',
  anytimeIterations: DEFAULT_ITERATIONS,
  parameters: [
    ...STAR_PARAMETERS,
    {
      key: 'refine',
      label: 'Refine routes',
      help: 'Pulls good routes taut and adds them to the graph. When off, only samples improve the path.',
      type: 'switch',
      fallback: true,
    },
    {
      key: 'paper',
      label: 'As in the paper',
      help: 'Runs Algorithms 1 to 6 as written: no walk to the goal, no other targets, no informed sampling and no refining.',
      type: 'switch',
      fallback: false,
    },
  ],
  create: (problem, settings, context) =>
    trivialPlanner(problem, Number(settings.delta), context) ??
    new (settings.paper ? PaperBiRrtStar : AtlasBiRrtStar)(problem, settings, context),
};
