import type { DynamicProblem } from '../../kinds/mechanism/dynamics/model.ts';
import type { Plan } from '../../kinds/mechanism/dynamics/plan.ts';
import { replay } from '../../kinds/mechanism/dynamics/replay.ts';
import { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { copy } from '../../math/vectors.ts';
import type { Fault } from '../../problem/problem.ts';
import type { Counts, Planner, PlannerContext, Stop } from '../base/planner.ts';
import { GOAL_TREE, START_TREE } from '../base/sink.ts';
import { GapCloser } from './gap-closer.ts';
import type { Knot } from './knot.ts';
import { effortOf, type Objective } from './optimise/objective.ts';
import { Optimiser } from './optimise/optimiser.ts';
import type { Branch } from './simulator.ts';
import type { Steering, SteeringContext } from './steering.ts';
import type { Work } from './work.ts';

/** A step ends with its round of Algorithm 1, or after this much work. */
const PIECES_PER_STEP = 128;
const WORK_PER_STEP = 400;
/** After a gap could not be closed, the next must be this much smaller. Each round then forgives a little. */
const SHRINK = 0.7;
const REGROWTH = 1.002;

export interface SearchParts extends SteeringContext {
  readonly steering: Steering;
  /** β: how near the trees must come before the gap is closed. */
  readonly beta: number;
  /** What the motion is optimised for once it is found, if anything. */
  readonly objective: Objective | null;
  /** A reason to end the search after a round, in which the trees may have met. */
  readonly objection?: (met: boolean) => Stop | null;
}

/** The two-tree search of Bordalba, Ros and Porta (Algorithm 1), followed by closing the gap that it leaves. */
export class Search implements Planner {
  private readonly closer: GapCloser;
  private readonly work: Work<Stop | null>;
  private readonly branch: Branch;
  private samples = 0;
  private attempts = 0;
  private outcome: Counts = {};
  /** Of the motion handed in last, under the objective. */
  private cost = Infinity;
  private optimising = false;

  constructor(
    private readonly problem: DynamicProblem,
    private readonly parts: SearchParts,
    private readonly context: PlannerContext,
  ) {
    const { space, forest, simulator } = parts;
    this.closer = new GapCloser(space, problem.timeScale);
    this.branch = { state: space.vector(), target: space.vector(), node: 0, chart: 0, group: START_TREE };
    for (const group of [START_TREE, GOAL_TREE]) {
      const root = space.weigh(group === START_TREE ? problem.start : problem.goal);
      forest.plant(root, simulator.plant(root, group), group);
    }
    this.work = this.search();
  }

  step(): Stop | null {
    const { space } = this.parts;
    const round = this.samples;
    const budget = space.work + WORK_PER_STEP;
    for (let piece = 0; piece < PIECES_PER_STEP; piece++) {
      const { done, value } = this.work.next();
      if (done) return value;
      if (this.samples > round || space.work > budget || this.context.expired()) break;
    }
    return null;
  }

  isImproving(): boolean {
    return this.optimising;
  }

  counts(): Counts {
    const { forest, simulator } = this.parts;
    const { samples, attempts, outcome } = this;
    return { nodes: forest.count, ...simulator.counts(), samples, gapAttempts: attempts, ...outcome };
  }

  bytes(): number {
    return this.parts.forest.bytes() + this.parts.simulator.bytes() + this.closer.bytes();
  }

  private *search(): Work<Stop | null> {
    const { forest, beta, objection } = this.parts;
    if (this.staysPut()) return null;
    for (let group = START_TREE, reach = beta; ; group = 1 - group) {
      this.samples++;
      yield;
      forest.gap = reach;
      yield* this.round(group);
      const met = forest.gap < reach;
      const stop = objection?.(met);
      if (stop) return stop;
      if (met && (yield* this.join())) return yield* this.optimise();
      reach = Math.min(beta, met ? SHRINK * reach : REGROWTH * reach);
    }
  }

  private *round(group: number): Work<void> {
    const { branch } = this;
    // The first round heads straight for the goal, which strong motors in open space often reach.
    if (this.samples === 1) copy(branch.target, this.parts.space.weigh(this.problem.goal));
    else this.parts.simulator.sample(group, branch.target);
    yield* this.connect(group);
    copy(branch.target, branch.state);
    yield* this.connect(1 - group);
  }

  private *connect(group: number): Work<void> {
    const { forest, steering, space } = this.parts;
    const { branch } = this;
    forest.select(branch, group);
    const origin = branch.node;
    const before = space.metric.distance(branch.state, branch.target);
    yield* steering.extend(branch);
    if (space.metric.distance(branch.state, branch.target) > before) forest.blame(origin);
  }

  private staysPut(): boolean {
    const motion = {
      points: this.problem.start.slice(),
      times: Float64Array.of(0),
      actions: Float64Array.of(),
    };
    if (this.context.offer(motion)) return false;
    this.outcome = { treeGap: 0, gap: 0, duration: 0, effort: 0, replayError: 0 };
    return true;
  }

  private *join(): Work<boolean> {
    const { forest } = this.parts;
    const { closer } = this;
    this.attempts++;
    closer.clear();
    forest.traceMeeting(closer);
    return yield* closer.close((motion) => this.offer(motion));
  }

  private *optimise(): Work<null> {
    const { space, objective } = this.parts;
    if (!objective) return null;
    this.optimising = true;
    this.outcome.foundDuration = this.outcome.duration;
    this.outcome.foundEffort = this.outcome.effort;
    const optimiser = new Optimiser(space, this.problem.timeScale, objective);
    yield* optimiser.improve(this.closer.shooting.knots, (knots) => this.deliver(knots));
    this.optimising = false;
    return null;
  }

  private *deliver(knots: readonly Knot[]): Work<boolean> {
    const { closer } = this;
    closer.clear();
    for (const { state, controls, duration } of knots) closer.add(state, controls, duration);
    return yield* closer.close((motion) => this.offer(motion));
  }

  /** Hands in a motion, unless it is no better than the last. */
  private offer(motion: Plan): Fault | null {
    const { space, forest, objective } = this.parts;
    const [duration, effort] = [motion.times.at(-1) ?? 0, effortOf(motion, space.limits)];
    const cost = objective?.time ? duration : effort;
    if (cost >= this.cost) return null;
    const fault = this.context.offer(motion, objective ? cost : undefined);
    if (fault) return fault;
    const { model, rateWeight } = this.problem;
    const { error } = replay(new StateSpace(model, rateWeight, space.limits), motion);
    const { gap } = this.closer.shooting;
    this.outcome = { ...this.outcome, treeGap: forest.gap, gap, duration, effort, replayError: error };
    this.cost = cost;
    return null;
  }
}
