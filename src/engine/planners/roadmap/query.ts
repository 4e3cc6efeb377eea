import { MOST_COORDINATES } from '../../kinds/rigid-body/submanifold.ts';
import type { Random } from '../../math/random.ts';
import { STATE_SIZE } from '../../math/se3.ts';
import type { PlannerContext } from '../base/planner.ts';
import { Approach } from './approach.ts';
import type { Arc, RoadmapGraph } from './graph.ts';
import { densify, edgeOf, type Edge } from './motions.ts';
import type { Roadmap } from './roadmap.ts';
import { RouteSimplifier } from './simplifier.ts';

export interface QueryEnd {
  readonly state: Float64Array;
  /** The layers that it lies on. */
  readonly groups: readonly number[];
}

/** How long the RRTs from ends that lie on no submanifold may grow, in steps for each layer. */
const APPROACH_STEPS = 4000;
const SHORTENING_ROUNDS = 30;
const SHORTCUTS_PER_ROUND = 8;

/** A route that has yet to be offered. */
interface Found {
  readonly arcs: readonly Arc[];
  readonly edges: readonly Edge[];
  readonly simplifier: RouteSimplifier;
  roundsLeft: number;
}

/** One start and goal against a complete roadmap. It works on a copy of the graph, so queries leave no trace. */
export class Query {
  readonly graph: RoadmapGraph;

  private readonly start: number;
  private readonly goal: number;
  private readonly approaches: Approach[] = [];
  private stepsLeft: number;
  private found: Found | null = null;

  constructor(
    private readonly roadmap: Roadmap,
    [start, goal]: readonly QueryEnd[],
    private readonly random: Random,
  ) {
    this.graph = roadmap.graph.copy();
    this.stepsLeft = APPROACH_STEPS * roadmap.layers.length;
    this.start = this.addEnd(start, true);
    const { anywhere, tolerance } = roadmap.body;
    const staysPut = anywhere.distance(start.state, goal.state) <= tolerance;
    this.goal = staysPut ? this.start : this.addEnd(goal, false);
    if (staysPut) return;
    for (const group of start.groups) if (goal.groups.includes(group)) this.joinDirectly(group);
  }

  /** Grows towards the roadmap, shortens a route or offers it. False when there is nothing left to try. */
  step(context: PlannerContext, { delta, shorten }: { delta: number; shorten: boolean }): boolean {
    const { graph, approaches, found } = this;
    if (found) {
      if (found.roundsLeft-- === 0) return this.deliver(context, delta);
      for (let i = 0; i < SHORTCUTS_PER_ROUND; i++) found.simplifier.attempt();
      return true;
    }
    if (!graph.joined(this.start, this.goal)) {
      if (!approaches.length || this.stepsLeft-- === 0) return false;
      for (const approach of approaches) approach.step(this.random);
      return true;
    }
    const arcs = graph.route(this.start, this.goal);
    if (!arcs) return false;
    const edges = arcs.map((arc) => edgeOf(graph, arc));
    const simplifier = new RouteSimplifier(this.roadmap, edges, this.random);
    this.found = { arcs, edges, simplifier, roundsLeft: shorten && arcs.length > 1 ? SHORTENING_ROUNDS : 0 };
    return true;
  }

  /** Offers the route at hand, as short as the verifier lets it be. False if no other route can do better. */
  deliver(context: PlannerContext, delta: number): boolean {
    const { graph, found } = this;
    if (!found) return false;
    this.found = null;
    const start = graph.states.read(this.start, new Float64Array(STATE_SIZE));
    const { history } = found.simplifier;
    // The verifier moves straight between waypoints, and may touch what the curved motion just clears.
    for (let back = 1; back <= history.length; back *= 2) {
      const { points } = densify(this.roadmap, start, history[history.length - back], delta);
      if (!context.offer({ points })) return true;
    }
    const { points, ends } = densify(this.roadmap, start, found.edges, delta);
    const fault = context.offer({ points });
    if (!fault) return true;
    const faulty = found.arcs.find((_, i) => ends[i] >= fault.waypoint);
    if (faulty) graph.cut(faulty.id);
    return faulty !== undefined;
  }

  private addEnd({ state, groups }: QueryEnd, isStart: boolean): number {
    const { roadmap, graph } = this;
    const node = graph.addNode(state, groups.at(-1) ?? roadmap.layers.length - 1);
    for (const group of groups) roadmap.attach(graph, node, group);
    if (!groups.length) this.approaches.push(new Approach(roadmap, graph, node, isStart));
    return node;
  }

  private joinDirectly(group: number): void {
    const { submanifold } = this.roadmap.layers[group];
    const [from, to] = [this.start, this.goal].map((node) => {
      const coordinates = new Float64Array(MOST_COORDINATES);
      submanifold.locate(this.graph.states.read(node, new Float64Array(STATE_SIZE)), coordinates);
      return coordinates;
    });
    if (!this.roadmap.body.canMove(submanifold, from, to)) return;
    this.graph.addEdge(this.start, this.goal, group, submanifold.distance(from, to));
  }
}
