import { AtlasWalker, openChart } from '../../manifold/atlas-walker.ts';
import { NO_CHART, type Atlas } from '../../manifold/atlas.ts';
import { PROMISED } from '../../manifold/kernel/tolerances.ts';
import { ADVANCED, ARRIVED, STALLED } from '../../manifold/kernel/walking.ts';
import type { Walker } from '../../manifold/walker.ts';
import { Rows } from '../../math/buffers.ts';
import { norm } from '../../math/vectors.ts';
import type { StateSampler } from './state-sampler.ts';

const LONGEST_BRANCH = 1000;
/** Steps times variables. In a large system a longer branch would hold up a cancel. */
const WORK_PER_BRANCH = 5000;
const STEPS_PER_CLOCK_CHECK = 16;
/** In units of δ: a node any closer to its parent would be a copy of it. */
const SHORTEST_STEP = 1e-3;

/** Steer and Path (Algorithms 4 to 6): walks over the atlas, extending it, and keeps the waypoints. */
export class Steering {
  /** The last walk, from the node where it began. */
  readonly trail: Rows;

  private readonly charts: number[] = [];
  private readonly atlasWalker: AtlasWalker;
  private readonly point: Float64Array;
  private readonly u: Float64Array;

  constructor(
    private readonly walker: Walker,
    private readonly atlas: Atlas,
    private readonly sampler: StateSampler,
    private readonly expired: () => boolean,
  ) {
    this.atlasWalker = new AtlasWalker(walker, atlas, true);
    this.trail = new Rows(walker.manifold.size);
    this.point = new Float64Array(walker.manifold.size);
    this.u = new Float64Array(atlas.dimension);
  }

  /** The chart of a waypoint of the last walk. */
  chartAt(waypoint: number): number {
    return this.charts[waypoint];
  }

  /** Goes as far as it can. Gives whether it arrived, which only a target on the manifold allows. */
  walk(
    origin: Float64Array,
    chart: number,
    group: number,
    target: Float64Array,
    onManifold: boolean,
  ): boolean {
    const { atlasWalker, trail, walker } = this;
    trail.count = 0;
    this.keep(origin, chart);
    atlasWalker.begin(origin, 0, chart, group, target, onManifold);
    const mostSteps = Math.min(LONGEST_BRANCH, Math.ceil(WORK_PER_BRANCH / origin.length));
    let outcome = ADVANCED;
    for (let steps = 1; outcome === ADVANCED && steps <= mostSteps; steps++) {
      outcome = atlasWalker.step();
      this.charts[trail.count - 1] = atlasWalker.departureChart;
      if ((outcome === ADVANCED || outcome === ARRIVED) && !this.keepPosition()) return false;
      if (steps % STEPS_PER_CLOCK_CHECK === 0 && this.expired()) break;
    }
    // Nodes must be able to lie closer than δ, or the graph would stop growing denser.
    if (outcome === STALLED && trail.count === 1 && !onManifold) {
      const { metric, delta } = walker.manifold;
      walker.standAt(origin);
      const moved = walker.stride(target, false) === ADVANCED;
      if (moved && metric.distance(origin, walker.position) > SHORTEST_STEP * delta) this.keepPosition();
    }
    return outcome === ARRIVED;
  }

  /** A chart for a point that no walk led to, looked for from a chart nearby and opened if there is none. */
  chartFor(state: Float64Array, near: number, group: number): number {
    const { atlas, u, point, walker } = this;
    const chart = atlas.locate(near, state, u);
    if (chart !== NO_CHART && norm(u) <= atlas.settings.radius) {
      atlas.toTangentSpace(chart, u, point);
      if (walker.manifold.metric.distance(point, state) <= atlas.settings.epsilon) return chart;
    }
    return openChart(atlas, walker, state, group);
  }

  private keepPosition(): boolean {
    const { trail, point, atlasWalker } = this;
    const { position, manifold } = this.walker;
    if (!this.sampler.isUseful(position)) return false;
    // Under a large α a step of δ in the chart is far longer on the manifold.
    if (
      manifold.metric.distance(trail.read(trail.count - 1, point), position) >
      PROMISED.meanStep * manifold.delta
    ) {
      for (let i = 0; i < point.length; i++) point[i] = (point[i] + position[i]) / 2;
      if (!manifold.project(point) || !manifold.isFree(point)) return false;
      this.keep(point, atlasWalker.departureChart);
    }
    this.keep(position, atlasWalker.chart);
    return true;
  }

  private keep(point: Float64Array, chart: number): void {
    this.charts[this.trail.add(point)] = chart;
  }
}
