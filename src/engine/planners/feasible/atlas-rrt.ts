import type { GeometricProblem } from '../../geometric/problem.ts';
import { AtlasWalker } from '../../manifold/atlas-walker.ts';
import type { Settings } from '../../problem/problem.ts';
import {
  ALPHA,
  atlasSettings,
  BORDER_FACTOR,
  DELTA,
  EPSILON,
  RADIUS,
  SAMPLING,
} from '../base/manifold-parameters.ts';
import type { PlannerContext, PlannerDefinition } from '../base/planner.ts';
import { trivialPlanner } from '../base/trivial-planner.ts';
import { ChartedTrees } from './charted-trees.ts';

/** AtlasRRT with the three remedies for holes of Zahradník, §4.3.3. */
class AtlasRrt extends ChartedTrees {
  private readonly atlasWalker: AtlasWalker;

  constructor(problem: GeometricProblem, settings: Settings, context: PlannerContext) {
    super(problem, settings, atlasSettings(settings), context);
    this.atlasWalker = new AtlasWalker(this.walker, this.atlas, settings.cycleDetection === true);
  }

  protected begin(node: number, group: number, connecting: boolean): void {
    const { data, width } = this.forest.states;
    this.atlasWalker.begin(data, node * width, this.chartOf[node], group, this.target, connecting);
  }

  protected advance(node: number): number {
    const outcome = this.atlasWalker.step();
    this.assign(node, this.atlasWalker.departureChart);
    return outcome;
  }

  protected override added(node: number): void {
    this.assign(node, this.atlasWalker.chart);
  }
}

export const atlasRrt: PlannerDefinition<GeometricProblem> = {
  name: 'atlas-rrt',
  title: 'AtlasRRT',
  summary: 'Two trees grow over tangent charts, which are built as they go.',
  family: 'geometric',
  parameters: [
    DELTA,
    EPSILON,
    ALPHA,
    RADIUS,
    BORDER_FACTOR,
    SAMPLING,
    {
      key: 'cycleDetection',
      label: 'Cycle detection',
      help: 'Opens a new chart at a point that falls between charts. When off, the branch ends there.',
      type: 'switch',
      fallback: true,
    },
  ],
  create: (problem, settings, context) =>
    trivialPlanner(problem, Number(settings.delta), context) ?? new AtlasRrt(problem, settings, context),
};
