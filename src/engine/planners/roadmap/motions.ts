// From arcs of the graph back to the states along them.
import { MOST_COORDINATES, Pace, type Submanifold } from '../../kinds/rigid-body/submanifold.ts';
import { LARGEST_TURN } from '../../kinds/rigid-body/verify.ts';
import { Rows } from '../../math/buffers.ts';
import { hypot } from '../../math/elementary.ts';
import { agreement, ORIENTATION, STATE_SIZE } from '../../math/se3.ts';
import type { Arc, RoadmapGraph } from './graph.ts';
import type { Roadmap } from './roadmap.ts';

/** The motion along one arc at a time. */
export class ArcMotion {
  private readonly pace = new Pace();

  private along: Submanifold;
  private readonly from = new Float64Array(MOST_COORDINATES);
  private readonly to = new Float64Array(MOST_COORDINATES);
  private readonly state = new Float64Array(STATE_SIZE);

  constructor(private readonly roadmap: Roadmap) {
    this.along = roadmap.body.anywhere;
  }

  follow({ states }: RoadmapGraph, { from, to, group }: Arc): Pace {
    this.along = this.roadmap.layers[group].submanifold;
    this.along.locate(states.read(from, this.state), this.from);
    this.along.locate(states.read(to, this.state), this.to);
    return this.along.pace(this.from, this.to, this.pace);
  }

  /** Valid until the next call. */
  at(share: number): Float64Array {
    return this.along.interpolate(this.from, this.to, share, this.state);
  }
}

interface DensePath {
  readonly points: Float64Array;
  /** For each arc, the waypoint at which it ends. */
  readonly ends: readonly number[];
}

/** Waypoints at most delta apart along a route from the given node, with quaternions that never change sign. */
export function densify(
  roadmap: Roadmap,
  graph: RoadmapGraph,
  start: number,
  route: Arc[],
  delta: number,
): DensePath {
  const rows = new Rows(STATE_SIZE);
  const motion = new ArcMotion(roadmap);
  const previous = graph.states.read(start, new Float64Array(STATE_SIZE));
  const append = (state: Float64Array): number => {
    const sign = agreement(previous, state) < 0 ? -1 : 1;
    for (let i = 0; i < STATE_SIZE; i++) previous[i] = i < ORIENTATION ? state[i] : sign * state[i];
    return rows.add(previous);
  };
  append(previous);
  const ends = route.map((arc) => {
    const { speed, shift, turn } = motion.follow(graph, arc);
    const travel = Math.max(speed, hypot(shift, turn * roadmap.body.ball.radius));
    const steps = Math.ceil(Math.max(travel / delta, turn / LARGEST_TURN));
    for (let step = 1; step < steps; step++) append(motion.at(step / steps));
    return append(graph.states.read(arc.to, new Float64Array(STATE_SIZE)));
  });
  return { points: rows.filled().slice(), ends };
}
