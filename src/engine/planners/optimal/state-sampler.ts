import type { GeometricProblem } from '../../geometric/problem.ts';
import type { Atlas } from '../../manifold/atlas.ts';
import { pow } from '../../math/elementary.ts';
import type { Metric } from '../../math/metric.ts';
import type { Random } from '../../math/random.ts';
import { copy } from '../../math/vectors.ts';
import type { GoalNodes } from './goal-nodes.ts';

/**
 * The shares of four kinds of target; the rest are those of Algorithm 3. Alone, those mostly fall beyond the rim
 * of the atlas: behind obstacles, where they neither find narrow passages nor fill the inside.
 */
const EXPLORING = { rays: 0.6, shortcuts: 0, inside: 0, far: 0.15 };
const IMPROVING = { rays: 0.08, shortcuts: 0.2, inside: 0.42, far: 0.1 };
/** In units of Rs. */
const RAY_LENGTH = 5;
/** A central point is the best of so many. */
const RIVALS = 10;
/** These crowd a small region, whose nodes would come to have too many neighbours. */
const MOST_SHORTCUTS = 400;
const MOST_TRIES = 16;
/** The volume is a running mean over about this many draws. */
const MEMORY = 400;
/** γ* must exceed the percolation threshold, and the volume is only an estimate. */
const SAFETY = 1.1;

/** Draws targets, and keeps an estimate of the volume that they come from. */
export class StateSampler {
  /** A path through a point must be able to be shorter than this for the point to be of use. */
  longestUseful = Infinity;
  hasPath = false;

  /** After `draw`: the branch should begin at the node nearest to this point. */
  readonly anchor: Float64Array;

  private readonly metric: Metric;
  private readonly u: Float64Array;
  private readonly point: Float64Array;
  private readonly chartsOf: number[][] = [[], []];
  private claimed = 0;
  private shortcutsLeft = MOST_SHORTCUTS;
  private draws = 1;
  /** The useful share of a chart's ball, on average. */
  private coverage = 1;

  /** `width` is Rs of Algorithm 3. */
  constructor(
    private readonly problem: GeometricProblem,
    private readonly goals: GoalNodes,
    private readonly atlas: Atlas,
    private readonly width: number,
    private readonly random: Random,
  ) {
    this.metric = problem.manifold.metric;
    this.u = new Float64Array(atlas.dimension);
    this.point = new Float64Array(this.metric.size);
    this.anchor = new Float64Array(this.metric.size);
  }

  isUseful(points: Float64Array, at = 0): boolean {
    return this.longestUseful === Infinity || this.wayThrough(points, at) < this.longestUseful;
  }

  /** Notes that the charts opened since the last call belong to this tree. */
  claimCharts(group: number): void {
    for (; this.claimed < this.atlas.count; this.claimed++) this.chartsOf[group].push(this.claimed);
  }

  /** SampleConf, for one tree. Fails when every try is rejected. */
  draw(target: Float64Array, group: number): boolean {
    const shares = this.hasPath ? IMPROVING : EXPLORING;
    const isInside = this.drawInside(target);
    let choice = this.random.next();
    if ((choice -= shares.rays) < 0) return this.drawRay(target, group);
    if ((choice -= shares.shortcuts) < 0 && this.shortcutsLeft-- > 0) return this.drawShortcut(target);
    let found = (choice -= shares.inside) < 0 && isInside;
    for (let tries = 0; tries < MOST_TRIES && !found; tries++) {
      if (choice >= 0 && choice < shares.far) this.drawFromBounds(target);
      else this.atlas.sample(this.random, this.width, target, group);
      found = this.isUseful(target);
    }
    copy(this.anchor, target);
    return found;
  }

  /** Algorithm 3 alone, over the charts of both trees. */
  drawFromAtlas(target: Float64Array): void {
    this.drawInside(target);
    this.atlas.sample(this.random, this.width, target);
  }

  /** γ* by Eq. 11, for the useful part of the whole atlas. The unit ball's volume ζ cancels. */
  threshold(): number {
    const { count, dimension, settings } = this.atlas;
    const balls = (count * Math.max(this.coverage, 1 / this.draws)) / this.atlas.cosAlpha;
    return SAFETY * settings.radius * pow(2 * (1 + 1 / dimension) * balls, 1 / dimension);
  }

  /** One draw of Algorithm 3 within R. How often these are accepted measures the atlas. */
  private drawInside(target: Float64Array): boolean {
    const chart = this.random.below(this.atlas.count);
    this.drawInBall(chart, this.atlas.settings.radius, target);
    const isInside = this.atlas.contains(chart, this.u) && this.isUseful(target);
    this.draws = Math.min(this.draws + 1, MEMORY);
    this.coverage += (Number(isInside) - this.coverage) / this.draws;
    return isInside;
  }

  /** A long way in any direction from a chart, most often a recent one: there the tree has just found room. */
  private drawRay(target: Float64Array, group: number): true {
    const charts = this.chartsOf[group];
    const chart = charts[charts.length - Math.floor(pow(charts.length + 1, this.random.next()))];
    this.drawInBall(chart, this.atlas.settings.radius, this.anchor);
    this.drawInBall(chart, Math.max(RAY_LENGTH * this.width, this.problem.distance), target);
    return true;
  }

  /** Near the straight line from start to goal, where a passage would save the most. */
  private drawShortcut(target: Float64Array): true {
    this.drawCentral(target);
    if (this.random.next() < 0.5) copy(this.anchor, target);
    else this.drawCentral(this.anchor);
    return true;
  }

  private drawCentral(winner: Float64Array): void {
    const { atlas, point } = this;
    for (let rival = 0, least = Infinity; rival < RIVALS; rival++) {
      this.drawInBall(this.random.below(atlas.count), atlas.settings.radius, point);
      const way = this.wayThrough(point, 0);
      if (way < least) copy(winner, point);
      least = Math.min(least, way);
    }
  }

  private drawInBall(chart: number, radius: number, point: Float64Array): void {
    this.random.inBall(radius, this.u);
    this.atlas.toTangentSpace(chart, this.u, point);
  }

  private drawFromBounds(target: Float64Array): void {
    const { variables, start, size, distance } = this.problem;
    const { useful } = this.goals;
    const goal = useful[useful.length > 1 ? this.random.below(useful.length) : 0];
    const reach = Math.min(this.longestUseful / 2, distance + 4 * size);
    for (let i = 0; i < target.length; i++) {
      const { min, max, angle } = variables[i];
      const middle = (start[i] + goal[i]) / 2;
      target[i] = angle
        ? this.random.between(min, max)
        : this.random.between(Math.max(min, middle - reach), Math.min(max, middle + reach));
    }
  }

  private wayThrough(points: Float64Array, at: number): number {
    const { metric, problem } = this;
    let toGoal = Infinity;
    for (const goal of this.goals.useful) toGoal = Math.min(toGoal, metric.distance(goal, points, 0, at));
    return metric.distance(problem.start, points, 0, at) + toGoal;
  }
}
