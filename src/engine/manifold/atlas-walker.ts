import { Random } from '../math/random.ts';
import { addScaled, copy, norm, scale } from '../math/vectors.ts';
import { NO_CHART, type Atlas } from './atlas.ts';
import type { ChartLimit } from './chart-limit.ts';
import { ADVANCED, ARRIVED, BLOCKED, GRAZED, STALLED } from './kernel/walking.ts';
import type { Walker } from './walker.ts';

/** In units of δ: how far a target on the manifold may be for the last step to go straight to it. */
const LAST_STEP = 1.1;
/** The least share of a step by which a target on the manifold must come closer. */
const LEAST_PROGRESS = 0.05;
/** In units of δ: steps become this short only on the approach to a singular point. */
const JUNCTION_STEP = 4e-3;
const TURNING_CHANCE = 0.3;

/** Opens a chart at a point of the manifold. At a singular point any plane will do to draw directions from. */
export function openChart(
  atlas: Atlas,
  walker: Walker,
  centre: Float64Array,
  group: number,
  parent = NO_CHART,
): number {
  const basis = atlas.newBasis;
  if (!walker.manifold.tangentBasis(centre, basis)) {
    basis.fill(0);
    for (let j = 0; j < atlas.dimension; j++) basis[j * centre.length + j] = 1;
  }
  return atlas.addChart(centre, basis, group, parent);
}

/** Walks in straight lines of chart coordinates and extends the atlas as it goes (Zahradník, Algorithm 4.3). */
export class AtlasWalker {
  /** The chart of the walker's position. */
  chart = NO_CHART;
  /** The chart of the position before the last step, which that step may have opened there. */
  departureChart = NO_CHART;

  private group = 0;
  private onManifold = false;
  private chartInUse = NO_CHART;
  /** How far the walker still goes by short strides, across a place that no chart can describe. */
  private roughWay = 0;
  private readonly random = new Random(0);
  private readonly target: Float64Array;
  private readonly point: Float64Array;
  private readonly u: Float64Array;
  private readonly uTarget: Float64Array;
  private readonly uStep: Float64Array;

  /** Without `fillsHoles`, a walk that falls between charts ends there, as in the original AtlasRRT. */
  constructor(
    readonly walker: Walker,
    readonly atlas: Atlas,
    private readonly fillsHoles: boolean,
  ) {
    const { size, dimension } = walker.manifold;
    [this.target, this.point] = [new Float64Array(size), new Float64Array(size)];
    [this.u, this.uTarget, this.uStep] = [1, 2, 3].map(() => new Float64Array(dimension));
  }

  /**
   * Starts a walk from the point at `offset`. A target that is not on the manifold gives only a direction
   * and a distance, and is carried over from chart to chart.
   */
  begin(
    from: Float64Array,
    offset: number,
    chart: number,
    group: number,
    target: Float64Array,
    onManifold: boolean,
  ): void {
    this.walker.standAt(from, offset);
    copy(this.target, target);
    this.group = group;
    this.onManifold = onManifold;
    this.roughWay = 0;
    this.enter(chart);
  }

  /** One step of δ: `ADVANCED` or `ARRIVED` if the walker moved, or else why not. */
  step(): number {
    const { walker, atlas, u, uStep } = this;
    const { delta, metric } = walker.manifold;
    this.departureChart = this.chart;
    if (this.roughWay > 0) return this.crossRoughPlace();
    const distance = this.onManifold ? metric.distance(walker.position, this.target) : Infinity;
    if (distance <= LAST_STEP * delta) {
      walker.proposeExactly(this.target);
      const outcome = walker.take();
      return outcome === ADVANCED ? ARRIVED : outcome === BLOCKED ? outcome : this.enterRoughPlace();
    }
    for (let relocated = false; ; relocated = true) {
      copy(uStep, this.uTarget);
      addScaled(uStep, -1, u);
      const remaining = norm(uStep);
      if (!(remaining > (this.onManifold ? delta / 2 : delta))) return STALLED;
      const length = Math.min(delta, remaining);
      scale(uStep, length / remaining);

      let limit: ChartLimit | null = null;
      if (this.proposeStep()) {
        if (walker.deflected && !this.followDeflection(remaining - LEAST_PROGRESS * length)) return BLOCKED;
        atlas.sink?.attempt?.(this.chart, u, uStep, walker.position, walker.proposal);
        if (metric.distance(walker.proposal, this.target) > distance - LEAST_PROGRESS * length)
          return STALLED;
        limit = this.limitPassed(length);
        if (!limit) {
          const outcome = walker.take();
          if (outcome === ADVANCED) return this.settleInChart();
          if (outcome === BLOCKED) return outcome;
          if (outcome === GRAZED) return this.enterRoughPlace();
        } else if (!walker.manifold.isFree(walker.proposal)) return BLOCKED;
      }
      if (norm(u) < 1e-9 * delta) return this.enterRoughPlace();
      // A chart may have been opened near here since this point was reached.
      const owner =
        relocated || atlas.contains(this.chart, u)
          ? this.chart
          : atlas.locate(this.chart, walker.position, u);
      if (owner === NO_CHART && !this.fillsHoles) return STALLED;
      if (owner === NO_CHART) this.enter(this.openChartHere('hole'));
      else this.enter(owner === this.chart ? this.openChartHere(limit ?? 'rough') : owner);
      this.departureChart = this.chart;
    }
  }

  private proposeStep(): boolean {
    const { walker, atlas, point, chart } = this;
    if (this.chartInUse !== chart) walker.useChart(atlas.centres.data, chart * point.length);
    this.chartInUse = chart;
    copy(point, walker.position);
    atlas.move(chart, this.uStep, 1, point);
    return walker.proposeAlongChart(point);
  }

  /**
   * The validity area: turned by α at most (Eq. 4.8), and within R of the centre and ε of the manifold (Eq. 4.5).
   * Gives the first limit that the proposal is past.
   */
  private limitPassed(length: number): ChartLimit | null {
    const { walker, atlas, point, uStep } = this;
    const { metric } = walker.manifold;
    addScaled(uStep, 1, this.u);
    if (!(length >= atlas.cosAlpha * metric.distance(walker.position, walker.proposal))) return 'alpha';
    if (norm(uStep) > atlas.settings.radius) return 'radius';
    atlas.toTangentSpace(this.chart, uStep, point);
    return metric.distance(point, walker.proposal) > atlas.settings.epsilon ? 'epsilon' : null;
  }

  /** Takes the step that an inequality left instead. Gives whether that ends within `reach` of the target. */
  private followDeflection(reach: number): boolean {
    const { walker, uStep, uTarget, u } = this;
    this.atlas.toChartFrom(this.chart, walker.position, walker.proposal, uStep);
    let squared = 0;
    for (let j = 0; j < u.length; j++) squared += (uTarget[j] - u[j] - uStep[j]) ** 2;
    return Math.sqrt(squared) <= reach;
  }

  private settleInChart(): number {
    const { atlas, u } = this;
    copy(u, this.uStep);
    if (atlas.contains(this.chart, u)) return ADVANCED;
    const owner = atlas.locate(this.chart, this.walker.position, u);
    if (owner === NO_CHART && !this.fillsHoles) return STALLED;
    this.enter(owner === NO_CHART ? this.openChartHere('hole') : owner);
    return ADVANCED;
  }

  private enterRoughPlace(): number {
    this.roughWay = 0.9 * this.walker.manifold.delta;
    return this.crossRoughPlace();
  }

  private crossRoughPlace(): number {
    const { walker, point } = this;
    copy(point, walker.position);
    let outcome = walker.stride(this.target, this.onManifold);
    // Round a square edge, the way on leads away from every target of the chart.
    if (outcome !== ADVANCED && outcome !== BLOCKED && this.turnByChance())
      outcome = walker.stride(this.target, false);
    if (outcome !== ADVANCED) return outcome;
    const moved = walker.manifold.metric.distance(point, walker.position);
    this.roughWay -= moved;
    if (moved < JUNCTION_STEP * walker.manifold.delta) this.turnByChance();
    if (this.roughWay <= 0) this.enter(this.openChartHere('rough', NO_CHART));
    return outcome;
  }

  /** Targets lie on the charts of known sheets, so only chance can turn a walk onto a new one. Gives whether it did. */
  private turnByChance(): boolean {
    if (this.onManifold || this.random.next() >= TURNING_CHANCE) return false;
    this.random.inBall(this.atlas.settings.radius, this.target);
    addScaled(this.target, 1, this.walker.position);
    return true;
  }

  private openChartHere(limit: ChartLimit, parent = this.chart): number {
    this.atlas.sink?.limit?.(this.chart, limit);
    return openChart(this.atlas, this.walker, this.walker.position, this.group, parent);
  }

  private enter(chart: number): void {
    const { atlas, target, uTarget } = this;
    this.chart = chart;
    atlas.toChart(chart, this.walker.position, this.u);
    if (this.onManifold) {
      // Measured from here, because the short way round an angle may differ from the centre's.
      atlas.toChartFrom(chart, this.walker.position, target, uTarget);
      addScaled(uTarget, 1, this.u);
    } else {
      atlas.toChart(chart, target, uTarget);
      atlas.toTangentSpace(chart, uTarget, target);
    }
  }
}
