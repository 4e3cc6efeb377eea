import { CHART_LIMITS, type ChartLimit } from '../engine/manifold/chart-limit.ts';
import { dot } from '../engine/math/arrays.ts';
import type { Vector3 } from '../engine/math/vector3.ts';
import { NO_NODE } from '../engine/planners/base/sink.ts';
import type { Problem, Trajectory } from '../engine/problem/problem.ts';
import { ChartShape } from '../engine/view/chart-shape.ts';
import { polyline, rowsOf, type Projector } from '../engine/view/projector.ts';
import { ENDS_STEP, HIDDEN, LIMIT_DIGIT, packBatch, TICK, TRACK_VERTICES, type TrackName } from './batch.ts';
import type { ChartInfo, FoundPath, Progress } from './protocol.ts';
import type { Listener } from './recording.ts';

interface PaintedChart {
  readonly shape: ChartShape;
  readonly info: Omit<ChartInfo, 'limit'> & {
    limit?: ChartLimit;
    readonly borders: ChartInfo['borders'][number][];
  };
}

/** A node's point, and the slots that its edge may use. */
interface PaintedNode {
  readonly point: Vector3;
  slot: number;
  slots: number;
}

const NOWHERE: Vector3 = [0, 0, 0];

/** Turns the events of a run into the journals that the page draws, in one view. */
export class Painter implements Listener {
  /** Empty unless the view is a slice. */
  readonly charts: PaintedChart[] = [];

  private readonly problem: Problem;
  private readonly projector: Projector;
  private readonly nodes: PaintedNode[] = [];
  private readonly reshaped = new Set<PaintedChart>();
  private sections: Record<TrackName | 'ticks', number[]> = { ticks: [], edges: [], charts: [], holes: [] };
  private paths: FoundPath[] = [];
  private readonly limits: Partial<Record<ChartLimit, number>> = {};
  private ticks = 0;
  private edgeSlots = 0;
  private holeSlots = 0;

  constructor(problem: Problem, projector: Projector) {
    this.problem = problem;
    this.projector = projector;
  }

  node(state: Float64Array, parent: number, group: number, via?: Float64Array): void {
    this.tick(TICK.node);
    const node = { point: this.projector.place(state), slot: 0, slots: 0 };
    this.nodes.push(node);
    this.drawEdge(node, parent, group, via);
  }

  reparent(node: number, parent: number, group: number, via?: Float64Array): void {
    this.tick(TICK.other);
    this.drawEdge(this.nodes[node], parent, group, via);
  }

  edge(from: number, to: number, group: number, via?: Float64Array): void {
    this.tick(TICK.other);
    this.drawEdge({ point: this.nodes[to].point, slot: 0, slots: 0 }, from, group, via);
  }

  chart(centre: Float64Array, basis: Float64Array, radius: number, group: number): void {
    this.tick(TICK.chart);
    if (!this.projector.axes.length) return;
    const shape = new ChartShape(this.projector, centre, basis, radius);
    const info = {
      index: this.charts.length,
      group,
      centre: Array.from(centre),
      point: shape.centre,
      radius,
      borders: [],
    };
    const chart = { info, shape };
    this.charts.push(chart);
    this.reshaped.add(chart);
  }

  border(index: number, neighbour: number, normal: Float64Array, limit: number): void {
    const chart = this.charts.at(index);
    chart?.info.borders.push({ neighbour, distance: limit / Math.sqrt(dot(normal, normal)) });
    if (chart?.shape.clip(normal, limit)) this.reshaped.add(chart);
  }

  limit(index: number, limit: ChartLimit): void {
    this.limits[limit] = (this.limits[limit] ?? 0) + 1;
    const chart = this.charts.at(index);
    if (!chart || chart.info.limit) return;
    chart.info.limit = limit;
    this.reshaped.add(chart);
  }

  hole(state: Float64Array): void {
    this.tick(TICK.hole);
    if (this.projector.axes.length) this.record('holes', this.holeSlots++, [this.projector.place(state)], 0);
  }

  path(trajectory: Trajectory, cost: number, ms: number): void {
    this.tick(TICK.other);
    const segments = Float32Array.from(
      polyline(this.placeAll(trajectory.points), this.projector.periods).flat(),
    );
    this.paths.push({ tick: this.ticks - 1, ms, cost, length: this.problem.length(trajectory), segments });
  }

  endStep(): void {
    const { ticks } = this.sections;
    if (ticks.length) ticks[ticks.length - 1] |= ENDS_STEP;
  }

  /** All that was painted since the last call. */
  take(): Pick<Progress, 'batch' | 'paths' | 'limits'> {
    this.drawCharts();
    const taken = { batch: packBatch(this.sections), paths: this.paths, limits: { ...this.limits } };
    this.sections = { ticks: [], edges: [], charts: [], holes: [] };
    this.paths = [];
    return taken;
  }

  private tick(kind: number): void {
    // A chart and the borders that come with it make one record.
    this.drawCharts();
    this.sections.ticks.push(kind);
    this.ticks++;
  }

  private placeAll(states: Float64Array): Vector3[] {
    return rowsOf(states, this.problem.variables.length).map((state) => this.projector.place(state));
  }

  private drawEdge(node: PaintedNode, parent: number, group: number, via?: Float64Array): void {
    const between = via?.length ? this.placeAll(via) : [];
    const points = parent === NO_NODE ? [] : [this.nodes[parent].point, ...between, node.point];
    const ends = polyline(points, this.projector.periods);
    const needed = ends.length / 2;
    const fits = needed <= node.slots;
    for (let i = fits ? needed : 0; i < node.slots; i++)
      this.record('edges', node.slot + i, [NOWHERE], HIDDEN);
    if (!fits) {
      [node.slot, node.slots] = [this.edgeSlots, needed];
      this.edgeSlots += needed;
    }
    for (let i = 0; i < needed; i++) this.record('edges', node.slot + i, ends.slice(2 * i, 2 * i + 2), group);
  }

  private drawCharts(): void {
    if (!this.reshaped.size) return;
    for (const {
      shape,
      info: { index, group, limit },
    } of this.reshaped) {
      const corners = shape.corners();
      const colour = group + (limit ? LIMIT_DIGIT * (CHART_LIMITS.indexOf(limit) + 1) : 0);
      this.record('charts', index, corners.length ? corners : [NOWHERE], corners.length ? colour : HIDDEN);
    }
    this.reshaped.clear();
  }

  /** Fills a slot: too few points are padded by repeats, and too many thinned evenly. */
  private record(track: TrackName, slot: number, points: readonly Vector3[], group: number): void {
    const section = this.sections[track];
    const count = TRACK_VERTICES[track];
    section.push(this.ticks - 1, slot);
    for (let i = 0; i < count; i++) {
      const point = points[Math.floor((i * points.length) / count)];
      section.push(point[0], point[1], point[2], group);
    }
  }
}
