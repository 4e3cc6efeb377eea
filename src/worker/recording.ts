import { CHART_LIMITS, type ChartLimit } from '../engine/manifold/chart-limit.ts';
import { grown } from '../engine/math/buffers.ts';
import type { Sink } from '../engine/planners/base/sink.ts';
import type { Trajectory } from '../engine/problem/problem.ts';

const [NODE, REPARENT, EDGE, CHART, BORDER, HOLE, PATH, STEP, LIMIT] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const TICKLESS = new Set([BORDER, STEP, LIMIT]);

/** An event is its kind, three numbers, the lengths of two arrays, and those arrays. */
const HEADER = 6;
const NOTHING = new Float64Array();

/** Past any of these the search goes on, but only its paths are drawn. */
const MOST = { numbers: 2 ** 24, events: 400_000, charts: 40_000 };

/** A sink that also hears where the planner's steps end, and how long it had planned at each path. */
export interface Listener extends Omit<Sink, 'path'> {
  path(trajectory: Trajectory, cost: number, ms: number): void;
  limit(chart: number, limit: ChartLimit): void;
  endStep(): void;
}

/**
 * Keeps what a planner reports, to be played back in any view. It only copies numbers, so that watching adds
 * little to the solve time.
 */
export class Recording implements Sink {
  length = 0;
  truncated = false;
  private numbers: Float64Array = new Float64Array(2 ** 16);
  private readonly paths: { trajectory: Trajectory; cost: number; ms: number }[] = [];
  private timedPaths = 0;
  private events = 0;
  private charts = 0;
  private lastStep = 0;

  node(state: Float64Array, parent: number, group: number, via?: Float64Array): void {
    if (this.hasRoom()) this.write(NODE, parent, group, 0, state, via);
  }

  reparent(node: number, parent: number, group: number, via?: Float64Array): void {
    if (this.hasRoom()) this.write(REPARENT, node, parent, group, via);
  }

  edge(from: number, to: number, group: number, via?: Float64Array): void {
    if (this.hasRoom()) this.write(EDGE, from, to, group, via);
  }

  chart(centre: Float64Array, basis: Float64Array, radius: number, group: number): void {
    this.charts++;
    if (this.hasRoom()) this.write(CHART, radius, group, 0, centre, basis);
  }

  border(chart: number, neighbour: number, normal: Float64Array, limit: number): void {
    if (this.hasRoom()) this.write(BORDER, chart, neighbour, limit, normal);
  }

  limit(chart: number, limit: ChartLimit): void {
    if (!this.truncated) this.write(LIMIT, chart, CHART_LIMITS.indexOf(limit), 0);
  }

  hole(state: Float64Array): void {
    if (this.hasRoom()) this.write(HOLE, 0, 0, 0, state);
  }

  path(trajectory: Trajectory, cost: number): void {
    const kept = { points: trajectory.points.slice() };
    this.write(PATH, this.paths.push({ trajectory: kept, cost, ms: 0 }) - 1, 0, 0);
  }

  /** Steps that reported nothing leave no mark. */
  endStep(planMs: () => number): void {
    if (this.length === this.lastStep) return;
    while (this.timedPaths < this.paths.length) this.paths[this.timedPaths++].ms = planMs();
    this.write(STEP, 0, 0, 0);
    this.lastStep = this.length;
  }

  /** Plays some ticks from the offset `from`, and gives the offset after them. Borders, limits and step ends take no tick. */
  play(from: number, listener: Listener, ticks: number): number {
    const { numbers } = this;
    let at = from;
    while (at < this.length && (TICKLESS.has(numbers[at]) || ticks-- > 0)) {
      const [kind, a, b, c] = [numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]];
      const middle = at + HEADER + numbers[at + 4];
      const end = middle + numbers[at + 5];
      const first = numbers.subarray(at + HEADER, middle);
      const second = end > middle ? numbers.subarray(middle, end) : NOTHING;
      if (kind === NODE) listener.node(first, a, b, second);
      else if (kind === REPARENT) listener.reparent(a, b, c, first);
      else if (kind === EDGE) listener.edge(a, b, c, first);
      else if (kind === CHART) listener.chart(first, second, a, b);
      else if (kind === BORDER) listener.border(a, b, first, c);
      else if (kind === LIMIT) listener.limit(a, CHART_LIMITS[b]);
      else if (kind === HOLE) listener.hole(first);
      else if (kind === PATH) listener.path(this.paths[a].trajectory, this.paths[a].cost, this.paths[a].ms);
      else listener.endStep();
      at = end;
    }
    return at;
  }

  private hasRoom(): boolean {
    this.truncated ||= this.length > MOST.numbers || ++this.events > MOST.events || this.charts > MOST.charts;
    return !this.truncated;
  }

  private write(
    kind: number,
    a: number,
    b: number,
    c: number,
    first: Float64Array = NOTHING,
    second: Float64Array = NOTHING,
  ): void {
    const at = this.length;
    this.length += HEADER + first.length + second.length;
    const numbers = (this.numbers = grown(this.numbers, this.length));
    numbers[at] = kind;
    numbers[at + 1] = a;
    numbers[at + 2] = b;
    numbers[at + 3] = c;
    numbers[at + 4] = first.length;
    numbers[at + 5] = second.length;
    numbers.set(first, at + HEADER);
    numbers.set(second, at + HEADER + first.length);
  }
}
