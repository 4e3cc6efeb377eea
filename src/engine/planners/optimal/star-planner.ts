import type { GeometricProblem } from '../../geometric/problem.ts';
import { openChart } from '../../manifold/atlas-walker.ts';
import { Atlas } from '../../manifold/atlas.ts';
import { Rows } from '../../math/buffers.ts';
import { log, pow } from '../../math/elementary.ts';
import { KdTree } from '../../math/kd-tree.ts';
import { costOf, type Cost } from '../../path/cost.ts';
import { LocalPlanner } from '../../path/local-planner.ts';
import type { Settings } from '../../problem/problem.ts';
import { atlasSettings } from '../base/manifold-parameters.ts';
import type { Counts, Planner, PlannerContext, Stop } from '../base/planner.ts';
import { NO_NODE } from '../base/sink.ts';
import { EndSlider } from './end-slider.ts';
import { GoalNodes } from './goal-nodes.ts';
import { NeighbourGraph } from './graph.ts';
import { StateSampler } from './state-sampler.ts';
import { Steering } from './steering.ts';
import { GOAL, START, Trees } from './trees.ts';

/** A route must be cheaper by more than rounding to count as better. */
const BETTER = 1 - 1e-9;
/** In high dimension an exact search would read nearly every node. */
const NEAREST_EFFORT = 256;
/** Missed targets are tried again from so many nodes within so many search radii; after the first path, only so many. */
const RETRY = { targets: 600, nodes: 14, radii: 2 };

/** What AtlasRRT* and AtlasBiRRT* share: sampling, steering, the search radius, and handing over a route. */
export abstract class StarPlanner implements Planner {
  readonly graph: NeighbourGraph;
  readonly trees: Trees;
  protected readonly goals: GoalNodes;
  protected readonly localPlanner: LocalPlanner;
  protected readonly cost: Cost;
  protected readonly sampler: StateSampler;
  protected readonly target: Float64Array;
  /** Each node is filed under the tree in which it began. */
  protected readonly indexes: readonly KdTree[];
  /** The cost of the best path that the verifier has passed. */
  protected delivered = Infinity;
  /** Samples are rejected if every path through them costs more than this times the best. */
  protected slack = 1;

  private readonly atlas: Atlas;
  private readonly steering: Steering;
  private readonly slider: EndSlider | undefined;
  private readonly chartOf: number[] = [];
  private readonly point: Float64Array;
  private readonly waypoints: Rows;
  /** How many nodes a better path could pass through: |V| in the search radius. */
  private usefulNodes = 0;
  private cuts = 0;
  private retriesLeft = RETRY.targets;
  private wantedGroup = START;
  private readonly isWanted = (node: number): boolean =>
    this.trees.groups[node] === this.wantedGroup && this.trees.costs[node] < Infinity;
  private readonly isAttached = (node: number): boolean => this.trees.costs[node] < Infinity;

  constructor(
    protected readonly problem: GeometricProblem,
    private readonly settings: Settings,
    protected readonly context: PlannerContext,
  ) {
    const manifold = problem.borrow(Number(settings.delta));
    const { metric, size } = manifold;
    this.localPlanner = new LocalPlanner(manifold);
    this.cost = costOf(problem.system);
    this.graph = new NeighbourGraph(this.localPlanner, this.cost);
    this.trees = new Trees(this.graph, context.sink);
    this.goals = new GoalNodes(this.graph);
    this.slider = context.goals && new EndSlider(this.graph, metric, context.goals, context.random);
    this.atlas = new Atlas(metric, problem.dimension, atlasSettings(settings), context.sink);
    const width = Number(settings.sampling) * Number(settings.radius);
    this.sampler = new StateSampler(problem, this.goals, this.atlas, width, context.random);
    this.steering = new Steering(this.localPlanner.walker, this.atlas, this.sampler, context.expired);
    const effort = settings.paper ? Infinity : NEAREST_EFFORT;
    this.indexes = [new KdTree(metric, effort), new KdTree(metric, effort)];
    [this.target, this.point] = [new Float64Array(size), new Float64Array(size)];
    this.waypoints = new Rows(size);
  }

  /** One iteration, up to the point where a better route may stand in the trees. */
  protected abstract iterate(): void;
  /** Links a new node to the nodes within the search radius. It has its first parent already. */
  protected abstract link(node: number, parent: number, radius: number): void;
  /** Called when a branch has reached an existing node by this arc. */
  protected abstract joined(arc: number): void;
  protected abstract bestCost(): number;
  protected abstract bestRoute(): number[];
  /** Called after the verifier has cut an edge. */
  protected recover?(): void;

  step(): Stop | null {
    this.iterate();
    this.deliver();
    // Of a goal region, a nearer state may yet be drawn.
    if (this.context.goals) return null;
    if (this.delivered === Infinity || this.delivered * BETTER > this.cost.leastRate * this.problem.distance)
      return null;
    return { status: 'exhausted', message: 'The path is a straight line, and none can be better.' };
  }

  release(): void {
    this.problem.giveBack(this.localPlanner.manifold);
  }

  counts(): Counts {
    const { graph, atlas, trees, cuts } = this;
    return {
      nodes: graph.nodeCount,
      charts: atlas.count,
      holes: atlas.holes,
      edges: graph.edgeCount,
      walkedEdges: graph.walks,
      rewires: trees.rewires,
      cuts,
      gamma: this.threshold(),
    };
  }

  bytes(): number {
    const parts = [this.graph, this.trees, this.atlas, ...this.indexes];
    return parts.reduce((total, part) => total + part.bytes(), 4 * this.chartOf.length);
  }

  /** Adds the start or a goal. One that does not grow waits for the other tree to reach it. */
  protected addEnd(state: Float64Array, group: number, grows: boolean): number {
    const node = this.graph.addNode(state, 0);
    this.trees.addRoot(node, group);
    this.trees.costs[node] = grows ? 0 : Infinity;
    if (group === GOAL) this.goals.add(node, state);
    this.chartOf[node] = grows ? openChart(this.atlas, this.localPlanner.walker, state, group) : 0;
    this.sampler.claimCharts(group);
    this.usefulNodes++;
    if (node > GOAL) this.link(node, NO_NODE, this.searchRadius());
    this.indexes[group].add(node, state);
    return node;
  }

  /** Adds a state of the goal region if one is due that could beat the best path, and heads for it. */
  protected addGoal(grows: boolean): void {
    const { problem, graph, cost } = this;
    const slide = this.slider?.propose();
    const state = slide?.goal ?? this.context.goals?.next(graph.nodeCount);
    if (!state || cost.leastRate * problem.manifold.metric.distance(problem.start, state) >= this.delivered)
      return;
    const from = slide && this.isAttached(slide.from) ? slide.from : this.nearest(state, START);
    this.extend(from, this.addEnd(state, GOAL, grows));
  }

  /** NearestNode: the node nearest to a point, in one tree or in either. */
  protected nearest(point: Float64Array, group?: number): number {
    const { indexes } = this;
    if (group !== undefined) {
      this.wantedGroup = group;
      return indexes[group].nearest(point, this.isWanted);
    }
    const first = indexes[START].nearest(point, this.isAttached);
    const second = indexes[GOAL].nearest(point, this.isAttached);
    return indexes[START].nearestSquared <= indexes[GOAL].nearestSquared ? first : second;
  }

  /** Steers from a node towards `target`, or to `end` if that is a node. Gives the node at which it stopped. */
  protected extend(from: number, end = NO_NODE): number {
    const { steering, graph, target } = this;
    if (end !== NO_NODE) graph.states.read(end, target);
    const origin = graph.states.read(from, this.point);
    const arrived = steering.walk(
      origin,
      this.chartOf[from],
      this.trees.groups[from],
      target,
      end !== NO_NODE,
    );
    this.chartOf[from] = steering.chartAt(0);
    this.sampler.claimCharts(this.trees.groups[from]);
    return this.graft(from, steering.trail.filled(), arrived ? end : NO_NODE, true);
  }

  /** Steers towards `target`. If that is free but out of this node's sight, other nodes near it have a try. */
  protected reach(from: number): number {
    const { graph, target, localPlanner, point } = this;
    const { manifold } = localPlanner;
    const stop = this.extend(from);
    const missed = manifold.metric.distance(target, graph.states.read(stop, point)) > 2 * manifold.delta;
    if (!missed || this.retriesLeft <= 0) return stop;
    if (!manifold.project(target) || !this.sampler.isUseful(target) || !manifold.isFree(target)) return stop;
    if (this.delivered < Infinity) this.retriesLeft--;
    const counts = this.indexes.map((index) => index.within(target, RETRY.radii * this.searchRadius()));
    for (let tries = 0; tries < RETRY.nodes && !this.context.expired(); tries++) {
      const group = tries % 2;
      const other = this.indexes[group].found[this.context.random.below(counts[group])];
      if (!counts[group] || !this.isAttached(other)) continue;
      localPlanner.begin(graph.states.data, other * target.length);
      if (localPlanner.walkTo(target))
        return this.graft(other, localPlanner.trail.filled().slice(), NO_NODE, false);
    }
    return stop;
  }

  /** Lays checked waypoints into the graph from a node on, with a new node about every Rs, or in the paper only at the end. */
  protected graft(from: number, points: Float64Array, end: number, isSteered: boolean): number {
    const { graph, steering, point } = this;
    const last = points.length / point.length - 1;
    const reach = Number(this.settings.radius) * (isSteered ? Number(this.settings.sampling) : 1);
    const pieces = Math.min(
      last,
      this.settings.paper ? 1 : Math.ceil((last * this.localPlanner.manifold.delta) / reach),
    );
    for (let piece = 1, first = 0; piece <= pieces; piece++) {
      const next = Math.round((piece * last) / pieces);
      if (piece === pieces && end !== NO_NODE) {
        this.joined(graph.addTrail(from, end, points, first, next));
        return end;
      }
      const node = graph.addNode(points, next * point.length);
      this.trees.addLeaf(graph.addTrail(from, node, points, first, next));
      const group = this.trees.groups[node];
      graph.states.read(node, point);
      this.chartOf[node] = isSteered
        ? steering.chartAt(next)
        : steering.chartFor(point, this.chartOf[from], group);
      this.usefulNodes++;
      this.link(node, from, this.searchRadius());
      this.indexes[group].add(node, graph.states.data, node * point.length);
      [from, first] = [node, next];
    }
    return from;
  }

  /** Near: how many nodes of an index lie within the radius of a node. They are in its `found`. */
  protected near(index: KdTree, node: number, radius: number): number {
    return index.within(this.graph.states.read(node, this.point), radius);
  }

  /** Offers the best route if it is new. An edge that the verifier refuses is cut, and the next best is tried. */
  protected deliver(): void {
    while (this.bestCost() < BETTER * this.delivered) {
      const route = this.bestRoute();
      const ends: number[] = [];
      const points = this.waypointsOf(route, ends).slice();
      const fault = this.context.offer({ points }, this.cost.along(points));
      if (!fault) {
        this.accept(this.bestCost());
        this.slider?.follow(route);
        break;
      }
      this.cuts++;
      this.trees.cut(route[ends.findIndex((end) => end >= fault.waypoint)]);
      this.recover?.();
      if (this.context.expired()) break;
    }
    this.trees.report();
  }

  /** A view of the waypoints along a route from the start. `ends` gets the last waypoint of each arc. */
  protected waypointsOf(route: readonly number[], ends: number[] = []): Float64Array {
    const { waypoints } = this;
    waypoints.count = 0;
    waypoints.add(this.problem.start);
    for (const arc of route) {
      this.graph.follow(arc, waypoints);
      ends.push(waypoints.count - 1);
    }
    return waypoints.filled();
  }

  /** Algorithm 1, line 15. */
  protected searchRadius(): number {
    const count = Math.max(3, this.usefulNodes);
    return this.threshold() * pow(log(count) / count, 1 / this.problem.dimension);
  }

  private threshold(): number {
    return Number(this.settings.gamma) || this.sampler.threshold();
  }

  private accept(cost: number): void {
    this.delivered = cost;
    this.sampler.hasPath = true;
    if (!this.settings.informed) return;
    const { data, width, count } = this.graph.states;
    this.sampler.longestUseful = (this.slack * cost) / this.cost.leastRate;
    const { start, manifold } = this.problem;
    this.goals.prune((goal) => manifold.metric.distance(start, goal) < this.sampler.longestUseful);
    this.usefulNodes = 0;
    for (let node = 0; node < count; node++)
      if (this.sampler.isUseful(data, node * width)) this.usefulNodes++;
  }
}
