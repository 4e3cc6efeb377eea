// From arcs of the graph back to the states along them.
import { MOST_COORDINATES, Pace, type Submanifold } from '../../kinds/rigid-body/submanifold.ts';
import { LARGEST_TURN } from '../../kinds/rigid-body/verify.ts';
import { Rows } from '../../math/buffers.ts';
import { hypot } from '../../math/elementary.ts';
import { agreement, ORIENTATION, STATE_SIZE } from '../../math/se3.ts';
import type { Arc, RoadmapGraph } from './graph.ts';
import type { Roadmap } from './roadmap.ts';

/** A motion between two states along the submanifold `group`. `to` also lies on `home`, which may be an intersection. */
export interface Edge {
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly group: number;
  readonly home: number;
}

export function edgeOf(graph: RoadmapGraph, { from, to, group }: Arc): Edge {
  const stateOf = (node: number): Float64Array => graph.states.read(node, new Float64Array(STATE_SIZE));
  return { from: stateOf(from), to: stateOf(to), group, home: graph.groupOf(to) };
}

/** The motion along one edge at a time. */
export class EdgeMotion {
  private readonly bounds = new Pace();

  private submanifold: Submanifold;
  private readonly from = new Float64Array(MOST_COORDINATES);
  private readonly to = new Float64Array(MOST_COORDINATES);
  private readonly state = new Float64Array(STATE_SIZE);

  constructor(private readonly roadmap: Roadmap) {
    this.submanifold = roadmap.body.anywhere;
  }

  along({ from, to, group }: Edge): this {
    this.submanifold = this.roadmap.layers[group].submanifold;
    this.submanifold.locate(from, this.from);
    this.submanifold.locate(to, this.to);
    return this;
  }

  pace(): Pace {
    return this.submanifold.pace(this.from, this.to, this.bounds);
  }

  length(): number {
    return this.submanifold.distance(this.from, this.to);
  }

  isFree(): boolean {
    return this.roadmap.body.canMove(this.submanifold, this.from, this.to);
  }

  /** Valid until the next call. */
  at(share: number): Float64Array {
    return this.submanifold.interpolate(this.from, this.to, share, this.state);
  }
}

interface DensePath {
  readonly points: Float64Array;
  /** For each edge, the waypoint at which it ends. */
  readonly ends: readonly number[];
}

/** Waypoints at most delta apart along a route from the given state, with quaternions that never change sign. */
export function densify(
  roadmap: Roadmap,
  start: Float64Array,
  route: readonly Edge[],
  delta: number,
): DensePath {
  const rows = new Rows(STATE_SIZE);
  const motion = new EdgeMotion(roadmap);
  const previous = start.slice();
  const append = (state: Float64Array): number => {
    const sign = agreement(previous, state) < 0 ? -1 : 1;
    for (let i = 0; i < STATE_SIZE; i++) previous[i] = i < ORIENTATION ? state[i] : sign * state[i];
    return rows.add(previous);
  };
  append(previous);
  const ends = route.map((edge) => {
    const { speed, shift, turn } = motion.along(edge).pace();
    const travel = Math.max(speed, hypot(shift, turn * roadmap.body.ball.radius));
    const steps = Math.ceil(Math.max(travel / delta, turn / LARGEST_TURN));
    for (let step = 1; step < steps; step++) append(motion.at(step / steps));
    return append(edge.to);
  });
  return { points: rows.filled().slice(), ends };
}
