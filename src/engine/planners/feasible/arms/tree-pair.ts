import type { Random } from '../../../math/random.ts';
import { distance, interpolate, type JointSpace, type Route } from '../../../path/joint-space.ts';
import { GOAL_TREE, NO_NODE, START_TREE } from '../../base/sink.ts';
import { SlidingTree } from './sliding-tree.ts';

/** The longest edge, as a share of the space's radius. */
const REACH = 0.55;
/** Of that: how much nearer each edge must bring one tree to the other. */
const LEAST_PROGRESS = 0.25;
/** The smaller tree is the one in a tight place, and gets all turns but one in this many. */
const TURNS = 8;
/** The first targets are moved this share of the way to the other end, and later ones less. Most queries need no more. */
const LEAN = 0.7;
const LEANING_ROUNDS = 24;
/** After this many rounds, edges are also tried at scales down to the last of these shares. */
const ROUNDS_AT_FULL_REACH = 400;
const SCALES = [1, 1 / 2, 1, 1 / 4, 1, 1 / 16];

/** Kuffner and LaValle's RRT-Connect, with long edges that slide along walls. Every edge is proven free. */
export class TreePair {
  readonly trees: readonly [SlidingTree, SlidingTree];
  /** From the start to a goal, once the trees have met. Each state's angles continue those of the one before. */
  route: Route | null = null;

  private readonly target: Float64Array;
  private readonly state: Float64Array;
  private rounds = 0;

  constructor(
    private readonly space: JointSpace,
    private readonly random: Random,
    start: Float64Array,
  ) {
    this.trees = [new SlidingTree(space), new SlidingTree(space)];
    this.trees[START_TREE].add(start, NO_NODE);
    this.target = new Float64Array(space.size);
    this.state = new Float64Array(space.size);
  }

  get nodes(): number {
    return this.trees[START_TREE].count + this.trees[GOAL_TREE].count;
  }

  get bytes(): number {
    return this.trees[START_TREE].bytes + this.trees[GOAL_TREE].bytes;
  }

  /** Adds a root to the goal tree and gives its node. It tries the straight way to it. */
  addGoal(goal: Float64Array): number {
    const { space, target, trees } = this;
    const root = trees[GOAL_TREE].add(goal, NO_NODE);
    const start = trees[START_TREE].read(0, this.state);
    target.set(goal);
    space.continueAngles(target, start);
    if (!this.route && space.edgeIsFree(start, target)) this.join(0, root);
    return root;
  }

  /**
   * Takes a route from the start to a root of the goal tree that may be blocked somewhere. Each tree gets what is
   * free of it from its own end.
   */
  follow(route: Route, root: number): void {
    const { space, trees } = this;
    const walk = (side: number, node: number, corners: Route): number => {
      for (let i = 1; i < corners.length; i++) {
        if (!space.edgeIsFree(corners[i - 1], corners[i])) return node;
        node = trees[side].add(corners[i], node);
      }
      this.route = route;
      return node;
    };
    const tip = walk(START_TREE, 0, route);
    if (!this.route) walk(GOAL_TREE, root, route.toReversed());
    if (!this.route) this.connect(START_TREE, tip);
  }

  /** One round: a tree grows towards a sample, and the other tries to reach it. */
  grow(): void {
    const { space, target, trees } = this;
    const round = this.rounds++;
    const smaller = trees[START_TREE].count < trees[GOAL_TREE].count ? START_TREE : GOAL_TREE;
    const side = round % TURNS === TURNS - 1 ? 1 - smaller : smaller;
    const tree = trees[side];
    const scale = round < ROUNDS_AT_FULL_REACH ? 1 : SCALES[this.random.below(SCALES.length)];
    space.sample(this.random, target);
    if (round < LEANING_ROUNDS) this.leanTowards(trees[1 - side], LEAN * (1 - round / LEANING_ROUNDS));
    const node = tree.extend(tree.nearest(target), target, scale * REACH * space.radius);
    if (node !== NO_NODE) this.connect(side, node);
  }

  private leanTowards(tree: SlidingTree, share: number): void {
    const { target } = this;
    const root = tree.read(0, this.state);
    this.space.continueAngles(target, root);
    interpolate(target, root, share, target);
  }

  /** Grows the other tree towards a node for as long as that brings it nearer. */
  private connect(side: number, node: number): void {
    const { space, target, state } = this;
    const other = this.trees[1 - side];
    const reach = REACH * space.radius;
    this.trees[side].read(node, target);
    let tip = other.nearest(target);
    space.continueAngles(target, other.read(tip, state));
    for (let gap = distance(state, target), before = Infinity; gap < before - LEAST_PROGRESS * reach;) {
      const next = other.extend(tip, target, reach);
      if (next === NO_NODE) return;
      before = gap;
      gap = distance(other.tip, target);
      if (gap === 0) return side === START_TREE ? this.join(node, tip) : this.join(tip, node);
      tip = next;
    }
  }

  private join(startSide: number, goalSide: number): void {
    const route = this.trees[START_TREE].lineage(startSide)
      .reverse()
      .concat(this.trees[GOAL_TREE].lineage(goalSide));
    for (let i = 1; i < route.length; i++) this.space.continueAngles(route[i], route[i - 1]);
    this.route = route;
  }
}
