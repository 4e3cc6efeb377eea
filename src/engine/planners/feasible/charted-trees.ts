import type { GeometricProblem } from '../../geometric/problem.ts';
import { openChart } from '../../manifold/atlas-walker.ts';
import { Atlas, type AtlasSettings } from '../../manifold/atlas.ts';
import { grown } from '../../math/buffers.ts';
import type { Settings } from '../../problem/problem.ts';
import type { Counts, PlannerContext } from '../base/planner.ts';
import { GOAL_TREE, START_TREE } from '../base/sink.ts';
import { TwoTrees } from './two-trees.ts';

/** Two trees whose nodes each lie in a chart, and whose targets are drawn from the charts. */
export abstract class ChartedTrees extends TwoTrees {
  protected readonly atlas: Atlas;
  protected chartOf = new Int32Array(256);
  private readonly samplingRadius: number;

  constructor(problem: GeometricProblem, settings: Settings, charts: AtlasSettings, context: PlannerContext) {
    super(problem, Number(settings.delta), context);
    this.atlas = new Atlas(this.manifold.metric, problem.dimension, charts, context.sink);
    this.samplingRadius = Number(settings.sampling) * charts.radius;
    this.chartOf[0] = openChart(this.atlas, this.walker, problem.start, START_TREE);
    this.chartOf[1] = openChart(this.atlas, this.walker, problem.goal, GOAL_TREE);
  }

  override counts(): Counts {
    return { ...super.counts(), charts: this.atlas.count, holes: this.atlas.holes };
  }

  override bytes(): number {
    return super.bytes() + this.atlas.bytes() + this.chartOf.byteLength;
  }

  protected sample(): void {
    const chart = this.atlas.sample(this.context.random, this.samplingRadius, this.target);
    this.context.sink?.sample?.(chart);
  }

  protected override addGoal(state: Float64Array): number {
    const node = super.addGoal(state);
    this.assign(node, openChart(this.atlas, this.walker, state, GOAL_TREE));
    return node;
  }

  protected assign(node: number, chart: number): void {
    if (node >= this.chartOf.length) this.chartOf = grown(this.chartOf, node + 1);
    this.chartOf[node] = chart;
  }
}
