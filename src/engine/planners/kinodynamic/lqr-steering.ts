import type { Atlas } from '../../manifold/atlas.ts';
import { addScaled, copy, dot } from '../../numeric/vectors.ts';
import { ChartPolicy, HORIZON } from './chart-policy.ts';
import type { Work } from './gap-closer.ts';
import { timeDirection, type Branch } from './simulator.ts';
import { drawAction, type Steering, type SteeringContext } from './steering.ts';

/** The share of extensions that try one random action instead, so that no motion is out of the planner's reach. */
const RANDOM_SHARE = 0.05;
/** The share of a rate limit at which steering eases off. */
const CRUISE = 0.8;
/** Policies are large, so only this many are kept. */
const CACHE_SLOTS = 512;

/**
 * Steers by the optimal control of the dynamics linearised at the present chart's centre, planning anew after
 * every hold. Each plan must be shorter than the one before, which is what ends a branch.
 */
export class LqrSteering implements Steering {
  private readonly policies: ChartPolicy[] = [];
  private readonly cached = new Int32Array(CACHE_SLOTS).fill(-1);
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
    this.scratch = space.vector();
    this.way = new Float64Array(space.dimension);
    this.coasting = new Float64Array(space.dimension);
    this.choice = space.idle.slice();
    this.action = space.idle.slice();
  }

  *extend(branch: Branch): Work<void> {
    const { forest, simulator, random, hold } = this.context;
    const wanders = random.next() < RANDOM_SHARE;
    for (let most = HORIZON; most > 0;) {
      if (wanders) drawAction(random, this.action);
      const holds = wanders ? 1 : this.plan(branch, most);
      if (!holds || !simulator.simulate(branch, this.action, hold)) return forest.blame(branch.node);
      forest.grow(branch, this.action, simulator);
      most = holds - 1;
      yield;
    }
  }

  /** Sets `action`, and gives the length of its plan in holds, or 0. */
  private plan(branch: Branch, most: number): number {
    const { space } = this.context;
    const { scratch, way, coasting, choice, action } = this;
    const policy = this.policyAt(branch);
    space.metric.difference(branch.state, branch.target, scratch);
    for (let i = 0; i < way.length; i++) way[i] = dot(scratch, policy.basis, i * space.size);
    policy.rateAt(branch.state, space.idle, coasting);
    policy.counter(coasting, action.fill(0));
    const holds = policy.regulator.plan(way, coasting, most, choice);
    if (!holds) return 0;
    policy.apply(choice, action);
    this.easeOff(branch, policy);
    return holds;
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
    const slot = key % CACHE_SLOTS;
    const policy = (this.policies[slot] ??= new ChartPolicy(this.context.space, this.context.hold));
    if (this.cached[slot] === key) return policy;
    this.cached[slot] = key;
    this.atlas.bases.read(chart, policy.basis);
    policy.prepare(this.atlas.centres.read(chart, this.scratch), timeDirection(branch));
    return policy;
  }
}
