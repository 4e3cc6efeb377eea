import { InputError } from '../input/error.ts';
import { grown, Rows } from '../math/buffers.ts';
import { cos } from '../math/elementary.ts';
import { KdTree } from '../math/kd-tree.ts';
import type { Metric } from '../math/metric.ts';
import type { Random } from '../math/random.ts';
import { addScaled, copy, dot, norm } from '../math/vectors.ts';
import type { ChartLimit } from './chart-limit.ts';

export const NO_CHART = -1;
const NO_BORDER = -1;
const SAMPLING_TRIES = 200;
const MOST_NEIGHBOURS = 48;
/** Variables times the dimension squared. A chart that takes more to build would hold up limits and cancels. */
const MOST_WORK_PER_CHART = 500 * 500 * 500;

/** Hears how an atlas grows. Arrays are scratch space: copy what you keep. */
export interface AtlasSink {
  /** `basis` holds the orthonormal tangent vectors end to end. */
  chart(centre: Float64Array, basis: Float64Array, radius: number, group: number): void;
  /** From now on the chart keeps only the coordinates u with `normal · u ≤ limit`. */
  border(chart: number, neighbour: number, normal: Float64Array, limit: number): void;
  /** A point that fell between charts. */
  hole(state: Float64Array): void;
  /** A walk has met a limit of this chart, and the next chart opens for that reason. */
  limit?(chart: number, limit: ChartLimit): void;
  /** A walker at `from`, with coordinates `u`, has moved by `step` and projected to `landing`. That is yet to be judged. */
  attempt?(
    chart: number,
    u: Float64Array,
    step: Float64Array,
    from: Float64Array,
    landing: Float64Array,
  ): void;
}

export interface AtlasSettings {
  /** R: how far a chart reaches from its centre. */
  readonly radius: number;
  /** ε: how far the manifold may be from a chart. */
  readonly epsilon: number;
  /** α: the angle by which the manifold may turn away from a chart. */
  readonly alpha: number;
  /** k: at 1 a border bisects the way to the neighbour; above 1 charts overlap. */
  readonly k: number;
}

function refuseVastCharts(size: number, dimension: number): void {
  if (size * dimension * dimension <= MOST_WORK_PER_CHART) return;
  const most = Math.floor(Math.sqrt(MOST_WORK_PER_CHART / size));
  throw new InputError(
    ['planner', 'name'],
    `this planner builds charts, which in ${size} variables may have at most ${most} dimensions, and this manifold has ${dimension}. Use auto or cbirrt, which need none.`,
  );
}

/** Tangent charts with half-space borders between neighbours (Zahradník, §4.3). It knows no equations. */
export class Atlas {
  /** How often `locate` met a point that no chart would take. */
  holes = 0;
  readonly cosAlpha: number;
  readonly centres: Rows;
  /** Φ: for each chart, `dimension` orthonormal vectors end to end. */
  readonly bases: Rows;
  /** Room to build the next chart's basis in. */
  readonly newBasis: Float64Array;

  private readonly index: KdTree;
  /** Each border keeps `normal · u ≤ limit`; the limit is the row's last value. */
  private readonly borders: Rows;
  private neighbours = new Int32Array(64);
  private nextBorder = new Int32Array(64);
  private firstBorder = new Int32Array(16);
  private visits = new Int32Array(16);
  private visit = 0;
  private readonly byGroup: number[][] = [];
  private readonly everyChart: number[] = [];
  private readonly offset: Float64Array;
  private readonly u: Float64Array;
  private readonly back: Float64Array;
  private readonly row: Float64Array;

  constructor(
    private readonly metric: Metric,
    readonly dimension: number,
    readonly settings: AtlasSettings,
    readonly sink: AtlasSink | null,
  ) {
    refuseVastCharts(metric.size, dimension);
    this.cosAlpha = cos(settings.alpha);
    this.centres = new Rows(metric.size);
    this.bases = new Rows(metric.size * dimension);
    this.newBasis = new Float64Array(metric.size * dimension);
    this.borders = new Rows(dimension + 1);
    this.index = new KdTree(metric);
    this.offset = new Float64Array(metric.size);
    this.u = new Float64Array(dimension);
    this.back = new Float64Array(dimension);
    this.row = new Float64Array(dimension + 1);
  }

  get count(): number {
    return this.centres.count;
  }

  bytes(): number {
    const { centres, bases, borders } = this;
    const links = this.neighbours.byteLength + this.nextBorder.byteLength + 2 * this.firstBorder.byteLength;
    return (
      centres.data.byteLength + bases.data.byteLength + borders.data.byteLength + links + this.index.bytes()
    );
  }

  /** Opens a chart and draws borders with `parent` and with the other charts that it overlaps. */
  addChart(centre: Float64Array, basis: Float64Array, group: number, parent = NO_CHART): number {
    const chart = this.centres.add(centre);
    this.bases.add(basis);
    this.firstBorder = grown(this.firstBorder, chart + 1);
    this.visits = grown(this.visits, chart + 1);
    this.firstBorder[chart] = NO_BORDER;
    (this.byGroup[group] ??= []).push(chart);
    this.everyChart.push(chart);
    this.sink?.chart(centre, basis, this.settings.radius, group);

    if (parent !== NO_CHART) this.separate(chart, parent, true);
    const near = this.index.within(centre, 2 * this.settings.radius);
    const others = near > MOST_NEIGHBOURS ? this.closest(centre, near) : this.index.found;
    for (let i = 0; i < Math.min(near, MOST_NEIGHBOURS); i++) {
      if (others[i] !== parent) this.separate(chart, others[i], false);
    }
    this.index.add(chart, centre);
    return chart;
  }

  /** ψ⁻¹: the chart coordinates of the point that starts at `at`. */
  toChart(chart: number, point: Float64Array, u: Float64Array, at = 0): void {
    this.metric.difference(this.centres.data, point, this.offset, chart * this.offset.length, at);
    this.resolveOffset(chart, u);
  }

  /** The chart coordinates of the way from `origin` to `point`. */
  toChartFrom(chart: number, origin: Float64Array, point: Float64Array, u: Float64Array): void {
    this.metric.difference(origin, point, this.offset);
    this.resolveOffset(chart, u);
  }

  /** φ, Eq. 4.2: the point of the tangent space with these coordinates. */
  toTangentSpace(chart: number, u: Float64Array, point: Float64Array): void {
    copy(point, this.centres.data, chart * point.length);
    this.move(chart, u, 1, point);
  }

  /** `point += factor · Φu`. */
  move(chart: number, u: Float64Array, factor: number, point: Float64Array): void {
    const { dimension } = this;
    for (let j = 0; j < dimension; j++) {
      addScaled(point, factor * u[j], this.bases.data, (chart * dimension + j) * point.length);
    }
  }

  /** Whether `u` is inside all of the chart's borders. */
  contains(chart: number, u: Float64Array): boolean {
    const { data, width } = this.borders;
    for (let border = this.firstBorder[chart]; border !== NO_BORDER; border = this.nextBorder[border]) {
      if (dot(u, data, border * width) > data[border * width + width - 1]) return false;
    }
    return true;
  }

  /**
   * MoveToChart: crosses borders until a chart takes the point, and leaves its coordinates in `u`.
   * Coming to a chart twice means that the point is in a hole (§4.3.3), and gives `NO_CHART`.
   */
  locate(chart: number, point: Float64Array, u: Float64Array): number {
    const visit = ++this.visit;
    while (this.visits[chart] !== visit) {
      this.visits[chart] = visit;
      this.toChart(chart, point, u);
      const neighbour = this.neighbourAt(chart, u);
      if (neighbour === NO_CHART) return chart;
      chart = neighbour;
    }
    this.holes++;
    this.sink?.hole(point);
    return NO_CHART;
  }

  /**
   * Algorithm 4.2: a point of a random chart's tangent space, inside its borders and within `radius`.
   * Gives the chart. In high dimension nearly every draw is rejected, so the last of many is kept.
   */
  sample(random: Random, radius: number, point: Float64Array, group?: number): number {
    const charts = group === undefined ? this.everyChart : this.byGroup[group];
    for (let tries = 1; ; tries++) {
      const chart = charts[random.below(charts.length)];
      random.inBall(radius, this.u);
      if (tries < SAMPLING_TRIES && !this.contains(chart, this.u)) continue;
      this.toTangentSpace(chart, this.u, point);
      return chart;
    }
  }

  private resolveOffset(chart: number, u: Float64Array): void {
    const { offset, dimension } = this;
    for (let j = 0; j < dimension; j++)
      u[j] = dot(offset, this.bases.data, (chart * dimension + j) * offset.length);
  }

  /** The neighbour behind the border that `u` is furthest beyond, or `NO_CHART` if it is inside them all. */
  private neighbourAt(chart: number, u: Float64Array): number {
    const { data, width } = this.borders;
    let neighbour = NO_CHART;
    let furthest = 0;
    for (let border = this.firstBorder[chart]; border !== NO_BORDER; border = this.nextBorder[border]) {
      const beyond = dot(u, data, border * width) - data[border * width + width - 1];
      if (beyond > furthest) {
        furthest = beyond;
        neighbour = this.neighbours[border];
      }
    }
    return neighbour;
  }

  private closest(centre: Float64Array, count: number): Int32Array {
    const away = (chart: number): number =>
      this.metric.squaredDistance(centre, this.centres.data, 0, chart * centre.length);
    return this.index.found.subarray(0, count).sort((a, b) => away(a) - away(b));
  }

  /** Charts on another sheet, or across a thin tube, are close but no neighbours: the angle bound of Eq. 4.8 tells. */
  private separate(chart: number, other: number, adjacent: boolean): void {
    const { u, back, settings } = this;
    const { data, width } = this.centres;
    this.toChart(chart, data, u, other * width);
    this.toChart(other, data, back, chart * width);
    const distance = norm(this.offset);
    const flat = Math.min(norm(u), norm(back));
    if (flat === 0) return;
    const gap = Math.sqrt(Math.max(0, distance * distance - flat * flat));
    if (!adjacent && (flat < distance * this.cosAlpha || gap > 4 * settings.epsilon)) return;
    this.addBorder(chart, other, u);
    this.addBorder(other, chart, back);
  }

  /** Eq. 4.9: 2·u·v ≤ k·‖v‖², where v is the neighbour's centre in this chart. */
  private addBorder(chart: number, neighbour: number, towards: Float64Array): void {
    const length = norm(towards);
    const limit = (this.settings.k * length) / 2;
    for (let j = 0; j < towards.length; j++) this.row[j] = towards[j] /= length;
    this.row[this.dimension] = limit;
    const border = this.borders.add(this.row);
    this.neighbours = grown(this.neighbours, border + 1);
    this.nextBorder = grown(this.nextBorder, border + 1);
    this.neighbours[border] = neighbour;
    this.nextBorder[border] = this.firstBorder[chart];
    this.firstBorder[chart] = border;
    this.sink?.border(chart, neighbour, towards, limit);
  }
}
