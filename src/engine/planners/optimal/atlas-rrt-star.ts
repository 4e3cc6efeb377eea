import FlatQueue from 'flatqueue';
import type { GeometricProblem } from '../../geometric/problem.ts';
import { leastBy } from '../../math/arrays.ts';
import type { Settings } from '../../problem/problem.ts';
import type { PlannerContext, PlannerDefinition } from '../base/planner.ts';
import { trivialPlanner } from '../base/trivial-planner.ts';
import { NO_ARC } from './graph.ts';
import { DEFAULT_ITERATIONS, STAR_PARAMETERS } from './parameters.ts';
import { popBelow } from './rewiring.ts';
import { StarPlanner } from './star-planner.ts';
import { GOAL, START } from './trees.ts';

/** One iteration in so many heads for a goal that is not yet reached. */
const GOAL_PERIOD = 20;

/** RRT* on the atlas: one tree, and only a new node's own neighbours are rewired. Unused edges are not kept. */
class AtlasRrtStar extends StarPlanner {
  private readonly candidates = new FlatQueue<number>();
  private readonly neighbours: number[] = [];
  private readonly improved: number[] = [];
  private iterations = 0;

  constructor(problem: GeometricProblem, settings: Settings, context: PlannerContext) {
    super(problem, settings, context);
    this.addEnd(problem.start, START, true);
    this.addEnd(problem.goal, GOAL, false);
  }

  protected iterate(): void {
    const { nodes } = this.goals;
    const goal = nodes[Math.floor(this.iterations / GOAL_PERIOD) % nodes.length];
    const isUnreached =
      this.trees.costs[goal] === Infinity && this.graph.leastCost(START, goal) < this.bestCost();
    if (this.iterations++ % GOAL_PERIOD === 0 && isUnreached) {
      this.extend(this.nearest(this.graph.states.read(goal, this.target), START), goal);
    } else if (this.sampler.draw(this.target, START)) this.reach(this.nearest(this.sampler.anchor, START));
    this.addGoal(false);
  }

  protected link(node: number, parent: number, radius: number): void {
    const { graph, candidates, neighbours } = this;
    const { costs } = this.trees;
    neighbours.length = 0;
    candidates.clear();
    for (const index of this.indexes) {
      for (let i = this.near(index, node, radius) - 1; i >= 0; i--) {
        const other = index.found[i];
        if (other === parent) continue;
        neighbours.push(other);
        candidates.push(other, costs[other] + graph.leastCost(other, node));
      }
    }
    for (let other; (other = popBelow(candidates, costs[node])) !== undefined;) this.tryParent(other, node);
    for (const other of neighbours) {
      if (costs[node] + graph.leastCost(node, other) < costs[other]) this.tryParent(node, other);
    }
  }

  protected joined(arc: number): void {
    this.rewire(arc);
  }

  protected bestCost(): number {
    return this.trees.costs[this.bestGoal()];
  }

  protected bestRoute(): number[] {
    return this.trees.descend(this.bestGoal());
  }

  private bestGoal(): number {
    return leastBy(this.goals.nodes, (goal) => this.trees.costs[goal]);
  }

  private tryParent(parent: number, node: number): void {
    if (!this.context.expired() && !this.rewire(this.graph.addEdge(parent, node)))
      this.graph.dropNewestEdge();
  }

  /** Attaches the arc's head by it if that is cheaper, and passes the saving on to its descendants. */
  private rewire(arc: number): boolean {
    const { graph, trees, improved } = this;
    if (!(trees.costs[graph.head(arc ^ 1)] + graph.costOf(arc) < trees.costs[graph.head(arc)])) return false;
    for (let down: number | undefined = arc; down !== undefined; down = improved.pop()) {
      trees.attach(down);
      for (let next = graph.firstArc(graph.head(down)); next !== NO_ARC; next = graph.nextArc(next)) {
        if (trees.leadsToChild(next)) improved.push(next);
      }
    }
    return true;
  }
}

export const atlasRrtStar: PlannerDefinition<GeometricProblem> = {
  name: 'atlas-rrt-star',
  title: 'AtlasRRT*',
  summary: 'One tree that rewires each new node’s neighbours: the baseline for AtlasBiRRT*.',
  family: 'geometric',
  anytimeIterations: DEFAULT_ITERATIONS,
  parameters: STAR_PARAMETERS,
  create: (problem, settings, context) =>
    trivialPlanner(problem, Number(settings.delta), context) ?? new AtlasRrtStar(problem, settings, context),
};
