import { endOfStraightRun } from '../collision/kernel/straight-runs.ts';
import { SPACING } from '../manifold/kernel/tolerances.ts';
import type { Random } from '../math/random.ts';
import type { BodyChecker } from '../problem/bodies.ts';
import type { Variable } from '../problem/problem.ts';
import type { ConstraintSystem } from '../problem/system.ts';

/** The corners of a path of straight edges. Each one's angles continue those of the one before. */
export type Route = readonly Float64Array[];

interface LimbSpace {
  readonly variables: readonly number[];
  readonly space: JointSpace;
}

/** As a share of the radius. */
const PROBE_SPACING = 0.14;
const MOST_PROBES = 256;
/** Of an angle's period: no step may turn it so far that it could be mistaken for the other way round. */
const LARGEST_TURN = 1 / 6;

const spaces = new WeakMap<BodyChecker, JointSpace>();

/** States that nothing but bounds and bodies restrict, so that the way between two is a straight line. */
export class JointSpace {
  readonly size: number;
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** Zero for a variable that does not wrap. */
  readonly periods: Float64Array;
  readonly wraps: boolean;
  /** The typical half-range of a variable, which sets the scale of searches. */
  readonly radius: number;

  private limbSpaces: readonly LimbSpace[] | undefined;

  /** Nothing if the system has constraints, or obstacles among its variables, or no bodies. */
  static of({
    variables,
    bodies,
    equations,
    bands,
    boxes,
    conditions,
  }: ConstraintSystem): JointSpace | undefined {
    if (!bodies || equations.length || bands?.length || boxes.length || conditions.length) return undefined;
    const space = spaces.get(bodies) ?? new JointSpace(variables, bodies);
    spaces.set(bodies, space);
    return space;
  }

  constructor(
    readonly variables: readonly Variable[],
    readonly bodies: BodyChecker,
  ) {
    this.size = variables.length;
    this.low = Float64Array.from(variables, ({ min }) => min);
    this.high = Float64Array.from(variables, ({ max }) => max);
    this.periods = Float64Array.from(variables, ({ min, max, angle }) => (angle ? max - min : 0));
    this.wraps = variables.some(({ angle }) => angle);
    const halves = variables.map(({ min, max }) => (max - min) / 2).filter((half) => half > 0);
    this.radius = halves.sort((a, b) => a - b)[halves.length >> 1] ?? 1;
  }

  /** The space of each limb by itself, if there are several. */
  limbs(): readonly LimbSpace[] {
    return (this.limbSpaces ??= this.bodies.limbs().map(({ variables, bodies }) => ({
      variables,
      space: new JointSpace(
        variables.map((i) => this.variables[i]),
        bodies,
      ),
    })));
  }

  sample(random: Random, out: Float64Array): void {
    const { low, high } = this;
    for (let i = 0; i < out.length; i++) out[i] = low[i] + (high[i] - low[i]) * random.next();
  }

  /** A few samples, which find most blocked edges out. */
  edgeSeemsFree(from: Float64Array, to: Float64Array, density = 1): boolean {
    const samples = Math.ceil((density * distance(from, to)) / (PROBE_SPACING * this.radius));
    return this.bodies.seemsFree(from, to, Math.max(1, Math.min(samples, MOST_PROBES)));
  }

  edgeIsFree(from: Float64Array, to: Float64Array): boolean {
    return this.edgeSeemsFree(from, to) && this.bodies.certify(from, to);
  }

  /** Evenly spaced along each edge, about δ apart. */
  waypoints(route: Route, delta: number): Float64Array {
    const { size, periods } = this;
    let spacing = SPACING * delta;
    for (let i = 0; i < size; i++) if (periods[i]) spacing = Math.min(spacing, LARGEST_TURN * periods[i]);
    const counts = route.map((corner, i) => (i ? Math.ceil(distance(route[i - 1], corner) / spacing) : 1));
    const points = new Float64Array(size * counts.reduce((total, count) => total + count));
    for (let edge = 0, at = 0; edge < route.length; edge++) {
      if (counts[edge]) at = writeSteps(route[Math.max(0, edge - 1)], route[edge], counts[edge], points, at);
    }
    return points;
  }

  /** The corners of a path. */
  routeOf(points: Float64Array): Route {
    const { size } = this;
    const route = [points.slice(0, size)];
    for (let at = 0; at + size < points.length;) {
      at = endOfStraightRun(points, size, at);
      route.push(points.slice(at, at + size));
    }
    return route;
  }

  /** Moves a point onto the bounds that it is past. */
  confine(point: Float64Array): void {
    const { low, high, periods } = this;
    for (let i = 0; i < point.length; i++)
      if (!periods[i]) point[i] = Math.max(low[i], Math.min(high[i], point[i]));
  }

  /** Takes whole turns off a point's angles, to bring each within half a turn of another point's. */
  continueAngles(point: Float64Array, previous: Float64Array): void {
    const { periods } = this;
    for (let i = 0; this.wraps && i < point.length; i++) {
      if (periods[i]) point[i] -= periods[i] * Math.round((point[i] - previous[i]) / periods[i]);
    }
  }
}

/** After a test has failed: the distance from a free state to the wall that it met, or NaN. Writes the unit normal. */
export function measureWall(
  bodies: BodyChecker,
  variables: readonly Variable[],
  state: Float64Array,
  normal: Float64Array,
): number {
  const gap = bodies.wall(state, normal);
  let square = 0;
  for (let i = 0; i < state.length; i++) {
    if (variables[i].min === variables[i].max) normal[i] = 0;
    square += normal[i] * normal[i];
  }
  const slope = Math.sqrt(square);
  for (let i = 0; i < state.length; i++) normal[i] /= slope;
  return slope > 0 ? gap / slope : NaN;
}

/** Between two points whose angles continue each other. */
export function distance(a: Float64Array, b: Float64Array): number {
  let square = 0;
  for (let i = 0; i < a.length; i++) square += (b[i] - a[i]) * (b[i] - a[i]);
  return Math.sqrt(square);
}

/** `out` may be either of the two. */
export function interpolate(
  a: Float64Array,
  b: Float64Array,
  share: number,
  out: Float64Array,
): Float64Array {
  for (let i = 0; i < a.length; i++) out[i] = a[i] + share * (b[i] - a[i]);
  return out;
}

export function routeLength(route: Route): number {
  let length = 0;
  for (let i = 1; i < route.length; i++) length += distance(route[i - 1], route[i]);
  return length;
}

/** Writes the waypoints after `from`, of which the last is `to` itself. Gives the index after them. */
function writeSteps(
  from: Float64Array,
  to: Float64Array,
  count: number,
  points: Float64Array,
  at: number,
): number {
  for (let step = 1; step < count; step++) {
    const share = step / count;
    for (let i = 0; i < to.length; i++) points[at++] = from[i] + share * (to[i] - from[i]);
  }
  for (let i = 0; i < to.length; i++) points[at++] = to[i];
  return at;
}
