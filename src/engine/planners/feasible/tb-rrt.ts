import type { GeometricProblem } from '../../geometric/problem.ts';
import { openChart } from '../../manifold/atlas-walker.ts';
import { NO_CHART } from '../../manifold/atlas.ts';
import { ADVANCED, ARRIVED, BLOCKED, STALLED } from '../../manifold/kernel/walking.ts';
import { copy, norm } from '../../math/vectors.ts';
import type { Settings } from '../../problem/problem.ts';
import { DELTA, EPSILON, inSteps, RADIUS, SAMPLING } from '../base/manifold-parameters.ts';
import type { PlannerContext, PlannerDefinition } from '../base/planner.ts';
import { trivialPlanner } from '../base/trivial-planner.ts';
import { ChartedTrees } from './charted-trees.ts';

/** Borders only keep targets away from what is explored, so they need no tuning. */
const BORDERS = { alpha: 1, k: 1 };
/** After this many routes or points have failed on projection, laziness costs more than it saves. */
const FAILURES_BEFORE_EAGER = 24;
/** In units of δ. */
const LEAST_PROGRESS = 0.05;

/**
 * Tangent Bundle RRT (Kim, Um, Suh and Park): nodes lie on tangent spaces, and a point is projected only when it
 * strays by ε or leaves the radius R. The rest are projected once the trees have met.
 */
class TbRrt extends ChartedTrees {
  private readonly u = new Float64Array(this.problem.dimension);
  private readonly next = new Float64Array(this.manifold.size);
  /** No tangent space stays for long in a narrow gap between obstacles. */
  private readonly isGuided = this.problem.system.bands?.some(({ guide }) => guide) ?? false;
  private chart = NO_CHART;
  private treeGroup = 0;
  private eager = false;
  private failedProjections = 0;

  constructor(problem: GeometricProblem, settings: Settings, context: PlannerContext) {
    const charts = { ...BORDERS, radius: Number(settings.radius), epsilon: Number(settings.epsilon) };
    super(problem, settings, charts, context);
  }

  protected begin(node: number, group: number, connecting: boolean): void {
    const { walker } = this;
    this.treeGroup = group;
    this.enter(this.chartOf[node]);
    this.forest.states.read(node, walker.position);
    // Every other branch is then walked on the manifold itself, which also finds its way across singular points.
    this.eager =
      (this.isGuided ||
        (this.cuts + this.failedProjections >= FAILURES_BEFORE_EAGER && this.context.random.next() < 0.5)) &&
      this.settle(walker.position);
    if (!this.eager) return;
    if (connecting) this.settle(this.target);
    walker.standAt(walker.position);
  }

  protected advance(_: number, connecting: boolean): number {
    return this.eager ? this.advanceOnManifold(connecting) : this.advanceOnTangentSpace(connecting);
  }

  protected override added(node: number): void {
    this.assign(node, this.chart);
  }

  protected override settle(point: Float64Array): boolean {
    return this.manifold.project(point) && this.manifold.admit(point);
  }

  private advanceOnTangentSpace(connecting: boolean): number {
    const { walker, atlas, manifold, target, next, u } = this;
    const { delta, metric } = manifold;
    const distance = metric.distance(walker.position, target);
    atlas.toChartFrom(this.chart, walker.position, target, u);
    const remaining = norm(u);
    if (!(remaining > delta)) {
      if (!connecting || distance > delta + 2 * atlas.settings.epsilon) return STALLED;
      metric.difference(walker.position, target, next);
      for (let i = 0; i < next.length; i++) next[i] += walker.position[i];
      return walker.isClear(walker.position, next) ? ARRIVED : BLOCKED;
    }
    copy(next, walker.position);
    atlas.move(this.chart, u, delta / remaining, next);
    const strayed = this.strays(next);
    const landed = !strayed || manifold.project(next);
    if (!landed || metric.distance(next, target) > distance - LEAST_PROGRESS * delta) {
      if (!landed) this.failedProjections++;
      return STALLED;
    }
    if (!manifold.isFree(next) || !walker.isClear(walker.position, next)) return BLOCKED;
    copy(walker.position, next);
    if (strayed) this.openChartHere();
    return ADVANCED;
  }

  private advanceOnManifold(connecting: boolean): number {
    const { walker, next } = this;
    const outcome = walker.stride(this.target, connecting);
    if (outcome !== ADVANCED) return outcome;
    this.atlas.toChart(this.chart, walker.position, this.u);
    this.atlas.toTangentSpace(this.chart, this.u, next);
    if (this.strays(next)) this.openChartHere();
    return outcome;
  }

  private strays(point: Float64Array): boolean {
    const { atlas, u } = this;
    atlas.toChart(this.chart, point, u);
    return !(norm(u) <= atlas.settings.radius && this.walker.deviation(point) <= atlas.settings.epsilon);
  }

  /** Follows `strays`, which leaves the point's coordinates in `u`. */
  private openChartHere(): void {
    const { sink, settings } = this.atlas;
    sink?.limit?.(this.chart, norm(this.u) > settings.radius ? 'radius' : 'epsilon');
    this.enter(openChart(this.atlas, this.walker, this.walker.position, this.treeGroup, this.chart));
  }

  private enter(chart: number): void {
    if (chart !== this.chart) this.walker.useChart(this.atlas.centres.data, chart * this.manifold.size);
    this.chart = chart;
  }
}

export const tbRrt: PlannerDefinition<GeometricProblem> = {
  name: 'tb-rrt',
  title: 'TB-RRT',
  summary: 'Two trees grow on flat tangent spaces, and are projected only when they stray or have met.',
  family: 'geometric',
  parameters: [DELTA, { ...EPSILON, ...inSteps(0.5, 0.02, 4) }, RADIUS, SAMPLING],
  create: (problem, settings, context) =>
    trivialPlanner(problem, Number(settings.delta), context) ?? new TbRrt(problem, settings, context),
};
