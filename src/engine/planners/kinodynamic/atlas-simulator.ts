import type { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { Atlas, NO_CHART, type AtlasSettings, type AtlasSink } from '../../manifold/atlas.ts';
import type { ChartLimit } from '../../manifold/chart-limit.ts';
import { Rows } from '../../math/buffers.ts';
import type { Random } from '../../math/random.ts';
import { addScaled, dot, norm } from '../../math/vectors.ts';
import type { Counts, PlannerContext } from '../base/planner.ts';
import type { Sink } from '../base/sink.ts';
import { goesOn, stepTime, timeDirection, type Branch, type Simulator } from './simulator.ts';
import { Trapezoid } from './trapezoid.ts';

const MOST_HALVINGS = 6;

export interface SimulatorSettings extends AtlasSettings {
  readonly delta: number;
  /** σ over ρ. */
  readonly sampling: number;
}

/** Hears of an atlas in weighted coordinates, and tells the sink in the file's units. */
function unweighing(sink: Sink, space: StateSpace): AtlasSink {
  return {
    chart: (centre, basis, radius, group) =>
      sink.chart(space.unweigh(centre), space.unweigh(basis), radius, group),
    border: (chart, neighbour, normal, limit) => sink.border(chart, neighbour, normal, limit),
    limit: (chart, limit) => sink.limit?.(chart, limit),
    hole: (state) => sink.hole(space.unweigh(state)),
  };
}

/** Samples the atlas of the state manifold and integrates within its charts (Algorithms 2 and 4). */
export class AtlasSimulator implements Simulator {
  readonly atlas: Atlas;
  readonly state: Float64Array;
  readonly trail: Rows;
  chart = NO_CHART;
  seconds = 0;

  private readonly rule: Trapezoid;
  private readonly random: Random;
  private readonly basis: Float64Array;
  private readonly before: Float64Array;
  private readonly after: Float64Array;

  constructor(
    private readonly space: StateSpace,
    private readonly settings: SimulatorSettings,
    { random, sink }: Pick<PlannerContext, 'random' | 'sink'>,
  ) {
    this.atlas = new Atlas(space.metric, space.dimension, settings, sink && unweighing(sink, space));
    this.rule = new Trapezoid(space);
    this.state = this.rule.state;
    this.trail = new Rows(space.size);
    this.random = random;
    this.basis = new Float64Array(space.dimension * space.size);
    this.before = new Float64Array(space.dimension);
    this.after = new Float64Array(space.dimension);
  }

  plant(root: Float64Array, group: number): number {
    this.space.tangentBasis(root, this.basis);
    return this.atlas.addChart(root, this.basis, group);
  }

  sample(group: number, out: Float64Array): void {
    this.atlas.sample(this.random, this.settings.sampling * this.settings.radius, out, group);
  }

  simulate(from: Branch, action: Float64Array, seconds: number): boolean {
    const { rule, space, atlas, trail } = this;
    const direction = timeDirection(from);
    rule.begin(from.state, action);
    this.chart = from.chart;
    this.seconds = 0;
    trail.count = 0;
    for (let steps = 0; goesOn(steps, this.seconds, seconds); steps++) {
      if (steps > 0) trail.add(rule.state);
      const h = this.findStep(
        direction * stepTime(rule.rate, this.settings.delta, seconds - this.seconds),
        from.group,
      );
      if (!h || !space.canMove(rule.state, rule.next)) return false;
      rule.accept(h);
      this.seconds += Math.abs(h);
      if (atlas.contains(this.chart, this.after)) continue;
      const neighbour = atlas.locate(this.chart, rule.state, this.after);
      if (neighbour !== NO_CHART) this.chart = neighbour;
    }
    return true;
  }

  counts(): Counts {
    return { charts: this.atlas.count, holes: this.atlas.holes };
  }

  bytes(): number {
    return this.atlas.bytes();
  }

  /** Solves for a step of about h that its chart can hold, opening a chart if need be. Gives its time, or 0. */
  private findStep(h: number, group: number): number {
    const { rule, atlas, space, before } = this;
    for (let halvings = 0, opened = false; halvings < MOST_HALVINGS;) {
      atlas.toChart(this.chart, rule.state, before);
      const centred = opened || norm(before) < 0.25 * this.settings.delta;
      const solved = rule.solve(h, atlas.bases.data, this.chart * atlas.bases.width);
      if (solved) atlas.toChart(this.chart, rule.next, this.after);
      // A new chart would be no better than one that is centred here already.
      const limit = !solved ? 'rough' : centred ? null : this.limitPassed();
      if (!limit) return h;
      if (centred || (!solved && halvings === 0)) {
        h /= 2;
        halvings++;
      } else {
        if (!space.tangentBasis(rule.state, this.basis)) return 0;
        atlas.sink?.limit?.(this.chart, limit);
        this.chart = atlas.addChart(rule.state, this.basis, group, this.chart);
        opened = true;
      }
    }
    return 0;
  }

  /** Eqs. 10 to 12, for the step from `before` to `after`. Spends `before`. */
  private limitPassed(): ChartLimit | null {
    const { epsilon, radius } = this.settings;
    const { rule, before, after } = this;
    const { metric, size } = this.space;
    const flat = dot(after, after);
    const height = metric.squaredDistance(rule.next, this.atlas.centres.data, 0, this.chart * size) - flat;
    addScaled(before, -1, after);
    const steep = norm(before) < this.atlas.cosAlpha * metric.distance(rule.state, rule.next);
    if (steep) return 'alpha';
    if (!(flat <= radius * radius)) return 'radius';
    return height <= epsilon * epsilon ? null : 'epsilon';
  }
}
