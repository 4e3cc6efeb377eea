import type { Atlas } from '../../manifold/atlas.ts';
import type { GeometricProblem } from '../../manifold/geometric.ts';
import type { Metric } from '../../numeric/metric.ts';
import type { Random } from '../../numeric/random.ts';
import { copy } from '../../numeric/vectors.ts';

/** The share of targets drawn from the bounds. Charts alone pull the trees outwards only slowly. */
const FAR_SHARE = 0.15;
const MOST_TRIES = 16;
/** The volume is a running mean over about this many draws. */
const MEMORY = 400;
/** γ* must exceed the percolation threshold, and the volume is only an estimate. */
const SAFETY = 1.1;

/** Draws targets, and keeps an estimate of the volume that they come from. */
export class Sampler {
  /** A path through a point must be able to be shorter than this for the point to be of use. */
  longestUseful = Infinity;

  private readonly metric: Metric;
  private readonly u: Float64Array;
  private readonly point: Float64Array;
  private draws = 1;
  /** The useful share of a chart's ball, on average. */
  private coverage = 1;

  /** `width` is Rs of Algorithm 3. */
  constructor(
    private readonly problem: GeometricProblem,
    private readonly atlas: Atlas,
    private readonly width: number,
    private readonly random: Random,
  ) {
    this.metric = problem.manifold.metric;
    this.u = new Float64Array(atlas.dimension);
    this.point = new Float64Array(this.metric.size);
  }

  isUseful(points: Float64Array, at = 0): boolean {
    const { metric, problem, longestUseful } = this;
    if (longestUseful === Infinity) return true;
    return (
      metric.distance(problem.start, points, 0, at) + metric.distance(problem.goal, points, 0, at) <
      longestUseful
    );
  }

  /** SampleConf. Fails when every try is rejected. */
  draw(target: Float64Array): boolean {
    const { random } = this;
    const isInside = this.drawInChart();
    const choice = random.next();
    // Wide draws mostly fall beyond the rim of the atlas. Once that is known, the inside needs its share.
    if (isInside && this.longestUseful < Infinity && choice > 0.5) {
      copy(target, this.point);
      return true;
    }
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      if (choice < FAR_SHARE) this.drawFromBounds(target);
      else this.atlas.sample(random, this.width, target);
      if (this.isUseful(target)) return true;
    }
    return false;
  }

  /** γ* by Eq. 11, for the useful part of the whole atlas. The unit ball's volume ζ cancels. */
  threshold(): number {
    const { count, dimension, settings } = this.atlas;
    const balls = (count * Math.max(this.coverage, 1 / this.draws)) / Math.cos(settings.alpha);
    return SAFETY * settings.radius * (2 * (1 + 1 / dimension) * balls) ** (1 / dimension);
  }

  /** One draw of Algorithm 3 within R. How often these are accepted measures the atlas. */
  private drawInChart(): boolean {
    const { atlas, random, u, point } = this;
    const chart = random.below(atlas.count);
    random.inBall(atlas.settings.radius, u);
    atlas.toTangentSpace(chart, u, point);
    const isInside = atlas.contains(chart, u) && this.isUseful(point);
    this.draws = Math.min(this.draws + 1, MEMORY);
    this.coverage += (Number(isInside) - this.coverage) / this.draws;
    return isInside;
  }

  private drawFromBounds(target: Float64Array): void {
    const { variables, start, goal, size, distance } = this.problem;
    const reach = Math.min(this.longestUseful / 2, distance + 4 * size);
    for (let i = 0; i < target.length; i++) {
      const { min, max, angle } = variables[i];
      const middle = (start[i] + goal[i]) / 2;
      target[i] = angle
        ? this.random.between(min, max)
        : this.random.between(Math.max(min, middle - reach), Math.min(max, middle + reach));
    }
  }
}
