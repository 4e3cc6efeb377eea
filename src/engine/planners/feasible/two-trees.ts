import type { GeometricProblem } from '../../geometric/problem.ts';
import { ADVANCED, ARRIVED, STALLED } from '../../manifold/kernel/walking.ts';
import type { Manifold } from '../../manifold/manifold.ts';
import { Walker } from '../../manifold/walker.ts';
import { DELIVERED, RouteInterpolator } from '../../path/interpolator.ts';
import type { Counts, Planner, PlannerContext } from '../base/planner.ts';
import { GOAL_TREE, NO_NODE, START_TREE } from '../base/sink.ts';
import { Forest } from './forest.ts';

const LONGEST_BRANCH = 2000;
/** Steps times variables. A longer branch is spread over several iterations, so that it cannot hold up a cancel. */
const WORK_PER_ITERATION = 2000;

/** The loop of RRT-Connect (Zahradník, Algorithm 4.1). Subclasses say how to sample and how to step. */
export abstract class TwoTrees implements Planner {
  protected readonly manifold: Manifold;
  protected readonly walker: Walker;
  protected readonly forest: Forest;
  protected readonly target: Float64Array;
  protected cuts = 0;

  private readonly filler: RouteInterpolator;
  private group = START_TREE;
  /** The last node of the branch that is growing. */
  private tip = NO_NODE;
  /** Where the branch towards the sample ended, while the other tree answers it. */
  private grown = NO_NODE;
  private stepsLeft = 0;
  private workLeft = 0;

  constructor(
    protected readonly problem: GeometricProblem,
    delta: number,
    protected readonly context: PlannerContext,
  ) {
    this.manifold = problem.borrow(delta);
    this.walker = new Walker(this.manifold);
    this.forest = new Forest(this.manifold.metric, context.sink);
    this.filler = new RouteInterpolator(this.manifold, 8 * delta, context.expired);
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
    this.workLeft = WORK_PER_ITERATION;
    if (this.tip === NO_NODE) {
      const goal = this.context.goals?.next(forest.count);
      if (goal) this.addGoal(goal);
      this.sample(group);
      this.startBranch(group, false);
    }
    if (this.grown === NO_NODE) {
      if (this.extend(group, false) === ADVANCED) return null;
      this.grown = this.tip;
      forest.states.read(this.grown, target);
      this.startBranch(1 - group, true);
    }
    const outcome = this.extend(1 - group, true);
    if (outcome === ADVANCED) return null;
    const { grown, tip } = this;
    if (outcome === ARRIVED)
      this.join(group === START_TREE ? grown : tip, group === START_TREE ? tip : grown);
    this.grown = this.tip = NO_NODE;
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

  /** Adds another root to the goal tree. */
  protected addGoal(state: Float64Array): number {
    return this.forest.add(state, NO_NODE, GOAL_TREE);
  }

  private startBranch(group: number, connecting: boolean): void {
    this.tip = this.forest.nearest(group, this.target);
    this.stepsLeft = LONGEST_BRANCH;
    this.context.sink?.branch?.(this.tip, this.target, connecting);
    this.begin(this.tip, group, connecting);
  }

  /** Gives how the branch ended, or `ADVANCED` if it goes on in the next iteration. */
  private extend(group: number, connecting: boolean): number {
    for (; this.stepsLeft > 0; this.stepsLeft--) {
      if (this.workLeft <= 0) return ADVANCED;
      this.workLeft -= this.manifold.size;
      const outcome = this.advance(this.tip, connecting);
      if (outcome !== ADVANCED) return this.endBranch(outcome);
      this.tip = this.forest.add(this.walker.position, this.tip, group);
      this.added?.(this.tip);
    }
    return this.endBranch(STALLED);
  }

  private endBranch(outcome: number): number {
    this.context.sink?.branchEnd?.(outcome);
    return outcome;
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
