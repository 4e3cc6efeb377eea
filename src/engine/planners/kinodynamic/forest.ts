import type { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { grown, Rows } from '../../math/buffers.ts';
import { KdTree } from '../../math/kd-tree.ts';
import { TURN } from '../../math/metric.ts';
import { addScaled, copy } from '../../math/vectors.ts';
import { GOAL_TREE, NO_NODE, START_TREE, type Sink } from '../base/sink.ts';
import type { GapCloser } from './gap-closer.ts';
import type { Branch, Simulator } from './simulator.ts';

/** The fields of a node in `links`. */
const PARENT = 0;
const CHART = 1;
const FAILURES = 2;
const FIELDS = 3;

/** A node that is bound to crash is often the nearest to a whole region. After this many tries it is passed over. */
const MOST_FAILURES = 3;
/** The nodes compared in one search for the nearest. */
const SEARCH_EFFORT = 200;

/** The trees from the start and from the goal. A node keeps the action that joins it to its parent. */
export class Forest {
  /** The nearest pair of nodes, one from each tree, since `gap` was last reset. */
  readonly meeting = new Int32Array(2);
  gap = Infinity;

  private readonly states: Rows;
  private readonly actions: Rows;
  private seconds = new Float64Array(64);
  private links = new Int32Array(64 * FIELDS);
  private readonly across: Float64Array;
  private readonly trees: readonly KdTree[];
  private readonly promising = (node: number): boolean =>
    this.links[node * FIELDS + FAILURES] < MOST_FAILURES || this.parent(node) === NO_NODE;

  constructor(
    private readonly space: StateSpace,
    private readonly sink: Sink | null,
  ) {
    this.states = new Rows(space.size);
    this.actions = new Rows(space.motorCount);
    this.across = space.vector();
    this.trees = [START_TREE, GOAL_TREE].map(() => new KdTree(space.metric, SEARCH_EFFORT));
  }

  get count(): number {
    return this.states.count;
  }

  bytes(): number {
    const arrays = [this.states.data, this.actions.data, this.seconds, this.links];
    return arrays.reduce(
      (total, array) => total + array.byteLength,
      this.trees[0].bytes() + this.trees[1].bytes(),
    );
  }

  plant(root: Float64Array, chart: number, group: number): void {
    this.store(root, this.space.idle, 0, NO_NODE, chart, group);
    this.sink?.node(this.space.unweigh(root), NO_NODE, group);
  }

  /** Puts the branch at the tree's node nearest to its target. */
  select(branch: Branch, group: number): void {
    branch.group = group;
    branch.node = this.trees[group].nearest(branch.target, this.promising);
    branch.chart = this.links[branch.node * FIELDS + CHART];
    this.states.read(branch.node, branch.state);
  }

  /** Adds the simulator's last motion to the branch. */
  grow(branch: Branch, action: Float64Array, { state, chart, seconds, trail }: Simulator): void {
    const { node: parent, group } = branch;
    branch.node = this.store(state, action, seconds, parent, chart, group);
    branch.chart = chart;
    copy(branch.state, state);
    this.sink?.node(this.space.unweigh(state), parent, group, this.space.unweigh(trail.filled()));

    const other = this.trees[1 - group];
    const partner = other.nearest(state);
    if (!(other.nearestSquared < this.gap ** 2)) return;
    // Trees on either side of a wall are near each other, but have not met.
    const { across, space } = this;
    space.metric.difference(state, this.states.data, across, 0, partner * space.size);
    addScaled(across, 1, state);
    if (!space.canMove(state, across)) return;
    this.gap = Math.sqrt(other.nearestSquared);
    this.meeting[group] = branch.node;
    this.meeting[1 - group] = partner;
  }

  /** Notes that a branch from this node was blocked, or came no nearer to its target. */
  blame(node: number): void {
    this.links[node * FIELDS + FAILURES]++;
  }

  /** Hands over the motion from the start to the goal through the meeting, where it jumps. */
  traceMeeting(closer: Pick<GapCloser, 'add'>): void {
    const { space, states, actions, seconds } = this;
    const [state, turns, action] = [space.vector(), space.vector(), space.idle.slice()];
    for (const node of this.ancestry(this.meeting[START_TREE]).reverse().slice(1)) {
      closer.add(states.read(this.parent(node), state), actions.read(node, action), seconds[node]);
    }
    // The trees may meet whole turns apart.
    const here = states.read(this.meeting[START_TREE], space.vector());
    states.read(this.meeting[GOAL_TREE], state);
    space.metric.difference(here, state, turns);
    for (let i = 0; i < turns.length; i++)
      turns[i] = TURN * Math.round((turns[i] + here[i] - state[i]) / TURN);
    for (const node of this.ancestry(this.meeting[GOAL_TREE])) {
      addScaled(states.read(node, state), 1, turns);
      closer.add(state, actions.read(node, action), seconds[node]);
    }
  }

  private parent(node: number): number {
    return this.links[node * FIELDS + PARENT];
  }

  private ancestry(node: number): number[] {
    const nodes: number[] = [];
    for (let at = node; at !== NO_NODE; at = this.parent(at)) nodes.push(at);
    return nodes;
  }

  private store(
    state: Float64Array,
    action: Float64Array,
    seconds: number,
    parent: number,
    chart: number,
    group: number,
  ): number {
    const node = this.states.add(state);
    this.actions.add(action);
    this.seconds = grown(this.seconds, node + 1);
    this.seconds[node] = seconds;
    this.links = grown(this.links, (node + 1) * FIELDS);
    this.links[node * FIELDS + PARENT] = parent;
    this.links[node * FIELDS + CHART] = chart;
    this.trees[group].add(node, state);
    return node;
  }
}
