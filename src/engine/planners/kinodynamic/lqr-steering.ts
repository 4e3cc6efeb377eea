import type { Atlas } from '../../manifold/atlas.ts';
import { addScaled, copy, dot } from '../../math/vectors.ts';
import { ChartPolicy, HORIZON } from './chart-policy.ts';
import { timeDirection, type Branch } from './simulator.ts';
import { drawAction, type Steering, type SteeringContext } from './steering.ts';
import type { Work } from './work.ts';

/** The share of extensions that try one random action instead, to get out of the regulator's ruts. */
const RANDOM_SHARE = 0.05;
/** The share of a rate limit at which steering eases off. */
const CRUISE = 0.8;
/** Policies are kept for at most this many charts, and for fewer if their tables would hold more numbers than this. */
const MOST_POLICIES = 512;
const MOST_NUMBERS = 1e6;

/**
 * Steers by the optimal control of the dynamics linearised at the present chart's centre, planning anew after
 * every hold. Each plan must be shorter than the one before, which is what ends a branch.
 */
export class LqrSteering implements Steering {
  private readonly policies: ChartPolicy[] = [];
  /** Which chart and direction of time each policy was prepared for. */
  private readonly cached: Int32Array;
  private readonly scratch: Float64Array;
  private readonly way: Float64Array;
  private readonly coasting: Float64Array;
  private readonly choice: Float64Array;
  private readonly action: Float64Array;

  constructor(
    private readonly context: SteeringContext,
    private readonly atlas: Atlas,
  ) {
    const { space } = context;
    const affordable = Math.ceil(MOST_NUMBERS / (2 * HORIZON * space.dimension ** 2));
    this.cached = new Int32Array(Math.min(MOST_POLICIES, affordable)).fill(-1);
    this.scratch = space.vector();
    this.way = new Float64Array(space.dimension);
    this.coasting = new Float64Array(space.dimension);
    this.choice = space.idle.slice();
    this.action = space.idle.slice();
  }

  *extend(branch: Branch): Work<void> {
    const { space, forest, simulator, random, hold } = this.context;
    const { coasting, choice, action } = this;
    const wanders = random.next() < RANDOM_SHARE;
    for (let most = HORIZON; most > 0;) {
      const policy = this.policyAt(branch);
      policy.rateAt(branch.state, space.idle, coasting);
      policy.counter(coasting, action.fill(0));
      if (wanders) drawAction(random, choice);
      const holds = wanders
        ? 1
        : policy.regulator.plan(this.wayToTarget(branch, policy), coasting, most, choice);
      if (!holds) return forest.blame(branch.node);
      policy.temper(choice);
      policy.apply(choice, action);
      this.easeOff(branch, policy);
      if (!simulator.simulate(branch, action, hold)) return forest.blame(branch.node);
      forest.grow(branch, action, simulator);
      most = holds - 1;
      yield;
    }
  }

  private wayToTarget({ state, target }: Branch, { basis }: ChartPolicy): Float64Array {
    const { scratch, way } = this;
    this.context.space.metric.difference(state, target, scratch);
    for (let i = 0; i < way.length; i++) way[i] = dot(scratch, basis, i * scratch.length);
    return way;
  }

  /** A regulator knows no rate limits, so an action that would break one is changed to keep the speed down. */
  private easeOff(branch: Branch, policy: ChartPolicy): void {
    const { space, hold } = this.context;
    const { scratch, way, action } = this;
    space.evaluate(branch.state, action);
    copy(scratch, branch.state);
    addScaled(scratch, timeDirection(branch) * hold, space.rate);
    const surplus = 1 - CRUISE / space.haste(scratch);
    if (!(surplus > 0)) return;
    scratch.fill(0, 0, space.size / 2);
    for (let i = 0; i < way.length; i++)
      way[i] = (surplus / hold) * dot(scratch, policy.basis, i * space.size);
    policy.counter(way, action);
  }

  private policyAt(branch: Branch): ChartPolicy {
    const { chart, group } = branch;
    const key = 2 * chart + group;
    const slot = key % this.cached.length;
    const policy = (this.policies[slot] ??= new ChartPolicy(this.context.space, this.context.hold));
    if (this.cached[slot] === key) return policy;
    this.cached[slot] = key;
    this.atlas.bases.read(chart, policy.basis);
    policy.prepare(this.atlas.centres.read(chart, this.scratch), timeDirection(branch));
    return policy;
  }
}
