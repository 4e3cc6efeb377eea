import type { GeometricProblem } from '../../../geometric/problem.ts';
import type { JointSpace } from '../../../path/joint-space.ts';
import type { Counts, Planner, PlannerContext } from '../../base/planner.ts';
import { NO_NODE, type Sink } from '../../base/sink.ts';
import { LimbSearch } from './limb-search.ts';
import { TreePair } from './tree-pair.ts';

const ROUNDS_PER_STEP = 4;
/** The steps that the limbs get for one goal at first. It doubles each time that they run out. */
const LIMB_STEPS = 500;
/** While the limbs search, the whole mechanism gets one step in this many. */
const STEPS_PER_WHOLE = 8;
/** After the limbs' routes have met each other, the whole mechanism gets this many steps to join what was free. */
const MENDING_STEPS = 40;

/** `auto` where nothing but bodies restricts the motion: edges are straight, and nothing needs projecting. */
export class ArmPlanner implements Planner {
  private readonly whole: TreePair;
  private readonly goals: { readonly state: Float64Array; readonly root: number }[] = [];
  private limbs: LimbSearch | null = null;
  private limbRoot = NO_NODE;
  private limbSearches = 0;
  private limbSteps = LIMB_STEPS;
  private earlierNodes = 0;
  private steps = 0;
  /** The step at which the limbs next begin, or give up. */
  private limbsDue = 1;
  /** For each tree, the number under which the sink knows each node. */
  private readonly reported: [number[], number[]] = [[], []];

  constructor(
    private readonly problem: GeometricProblem,
    private readonly space: JointSpace,
    private readonly delta: number,
    private readonly context: PlannerContext,
  ) {
    this.whole = new TreePair(space, context.random, problem.start);
  }

  step(): null {
    const { whole, context } = this;
    const goal = this.steps++ ? context.goals?.next(this.nodes()) : this.problem.goal;
    if (goal) this.goals.push({ state: goal.slice(), root: whole.addGoal(goal) });
    if (!whole.route && this.steps >= this.limbsDue) this.changeLimbSearch();
    if (this.limbs && this.steps % STEPS_PER_WHOLE) this.growLimbs(this.limbs);
    else for (let round = 0; round < ROUNDS_PER_STEP && !whole.route; round++) whole.grow();
    if (context.sink) this.report(context.sink);
    if (whole.route) context.offer({ points: this.space.waypoints(whole.route, this.delta) });
    whole.route = null;
    return null;
  }

  counts(): Counts {
    return { nodes: this.nodes() };
  }

  bytes(): number {
    return this.whole.bytes + (this.limbs?.bytes ?? 0);
  }

  private nodes(): number {
    return this.whole.nodes + this.earlierNodes + (this.limbs?.nodes ?? 0);
  }

  /** The goals take turns. */
  private changeLimbSearch(): void {
    const { space, goals } = this;
    this.limbsDue = Infinity;
    if (!space.limbs().length) return;
    if (this.limbs && this.limbSearches % goals.length === 0) this.limbSteps *= 2;
    this.earlierNodes += this.limbs?.nodes ?? 0;
    const { state, root } = goals[this.limbSearches++ % goals.length];
    this.limbs = new LimbSearch(space, this.context.random, this.problem.start, state);
    this.limbRoot = root;
    this.limbsDue = this.steps + this.limbSteps;
  }

  private growLimbs(limbs: LimbSearch): void {
    const { whole } = this;
    for (let round = 0; round < ROUNDS_PER_STEP && !whole.route; round++) {
      if (!limbs.grow()) continue;
      for (const route of limbs.combinations()) {
        whole.follow(route, this.limbRoot);
        if (whole.route) break;
      }
      this.earlierNodes += limbs.nodes;
      this.limbs = null;
      this.limbsDue = this.steps + MENDING_STEPS * this.limbSearches;
      return;
    }
  }

  private report(sink: Sink): void {
    const { reported } = this;
    const state = new Float64Array(this.space.size);
    this.whole.trees.forEach((tree, side) => {
      const numbers = reported[side];
      for (let node = numbers.length; node < tree.count; node++) {
        sink.node(tree.read(node, state), numbers[tree.parents[node]] ?? NO_NODE, side);
        numbers.push(reported[0].length + reported[1].length);
      }
    });
  }
}
