import type { GeometricProblem } from '../../manifold/geometric.ts';
import { ADVANCED, ARRIVED } from '../../manifold/kernel/walking.ts';
import type { Manifold } from '../../manifold/manifold.ts';
import { Walker } from '../../manifold/walker.ts';
import { DELIVERED, RouteFiller } from '../../path/route.ts';
import type { Counts, Planner, PlannerContext } from '../planner.ts';
import { GOAL_TREE, NO_NODE, START_TREE } from '../sink.ts';
import { Forest } from './forest.ts';

const LONGEST_BRANCH = 2000;
const STEPS_PER_CLOCK_CHECK = 8;

/** The loop of RRT-Connect (Zahradník, Algorithm 4.1). Subclasses say how to sample and how to step. */
export abstract class TwoTrees implements Planner {
  protected readonly manifold: Manifold;
  protected readonly walker: Walker;
  protected readonly forest: Forest;
  protected readonly target: Float64Array;
  protected cuts = 0;

  private readonly filler: RouteFiller;
  private group = START_TREE;
  private arrived = false;

  constructor(
    protected readonly problem: GeometricProblem,
    delta: number,
    protected readonly context: PlannerContext,
  ) {
    this.manifold = problem.borrow(delta);
    this.walker = new Walker(this.manifold);
    this.forest = new Forest(this.manifold.metric, context.sink);
    this.filler = new RouteFiller(this.manifold, 8 * delta, context.expired);
    this.target = new Float64Array(this.manifold.size);
    this.forest.add(problem.start, NO_NODE, START_TREE);
    this.forest.add(problem.goal, NO_NODE, GOAL_TREE);
  }

  /** Writes a random point to grow this tree towards into `target`. */
  protected abstract sample(group: number): void;
  /** Starts a branch from a node towards `target`, which is a node of the other tree if `connecting`. */
  protected abstract begin(node: number, group: number, connecting: boolean): void;
  /** Takes one step from the node, leaving the new state in `walker.position`. */
  protected abstract advance(node: number, connecting: boolean): number;
  /** Called with each node that `advance` led to. */
  protected added?(node: number): void;
  /** Moves a point of a route onto the manifold, for planners whose nodes are not on it. */
  protected settle?(point: Float64Array): boolean;

  step(): null {
    const { forest, target, group } = this;
    this.sample(group);
    const grown = this.extend(forest.nearest(group, target), group, false);
    forest.states.read(grown, target);
    const answer = this.extend(forest.nearest(1 - group, target), 1 - group, true);
    if (this.arrived) this.join(group === START_TREE ? grown : answer, group === START_TREE ? answer : grown);
    this.group = 1 - group;
    return null;
  }

  release(): void {
    this.problem.giveBack(this.manifold);
  }

  counts(): Counts {
    return { nodes: this.forest.count, cuts: this.cuts };
  }

  bytes(): number {
    return this.forest.bytes();
  }

  private extend(node: number, group: number, connecting: boolean): number {
    this.arrived = false;
    this.begin(node, group, connecting);
    for (let steps = 1; steps < LONGEST_BRANCH; steps++) {
      const outcome = this.advance(node, connecting);
      this.arrived = outcome === ARRIVED;
      if (outcome !== ADVANCED) break;
      node = this.forest.add(this.walker.position, node, group);
      this.added?.(node);
      if (steps % STEPS_PER_CLOCK_CHECK === 0 && this.context.expired()) break;
    }
    return node;
  }

  private join(startSide: number, goalSide: number): void {
    const { forest } = this;
    const { size } = this.manifold;
    const outbound = forest.lineage(startSide).reverse();
    const nodes = outbound.concat(forest.lineage(goalSide));
    const route = new Float64Array(nodes.length * size);
    let faulty = nodes.findIndex((node, i) => {
      const point = forest.states.read(node, this.target);
      const settled = i === 0 || i === nodes.length - 1 || (this.settle?.(point) ?? true);
      route.set(point, i * size);
      return !settled;
    });
    if (faulty >= 0) forest.cut(nodes[faulty]);
    else {
      faulty = this.filler.deliver(route, this.context.offer);
      if (faulty === DELIVERED) return;
      // An edge belongs to the end that is further from its root.
      forest.cut(nodes[faulty < outbound.length ? faulty : faulty - 1]);
    }
    this.cuts++;
    this.walker.becomeCareful();
  }
}
