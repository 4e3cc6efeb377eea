import { Places } from '../../geometric/places/places.ts';
import type { GeometricProblem } from '../../geometric/problem.ts';
import type { Fault, Settings, Trajectory } from '../../problem/problem.ts';
import type { Counts, Planner, PlannerContext, Stop } from '../base/planner.ts';
import { GoalSearch, type Launch } from './goal-search.ts';
import { endOf, joinLegs, type Leg } from './legs.ts';
import { FIRST_DRAWS, RankedGoals } from './ranked-goals.ts';
import { renumbered } from './renumbered-sink.ts';
import { StatePool } from './state-pool.ts';
import { onTheWay } from './via-choice.ts';

/** The share of an optimal planner's usual iterations that the first pass over the legs takes. */
const FIRST_PASS = 0.8;
const SUMMED = ['nodes', 'charts', 'holes', 'cuts'];

type Work<T = void> = Generator<void, T>;

/**
 * Plans leg by leg, each to whichever state of its place it can reach, preferring those from which the rest looks
 * nearest. No choice is a dead end, since a path can be walked back: what the start can reach, so can every state
 * reached from it. An optimal planner then improves the legs in turn.
 */
export class ViaSearch implements Planner {
  /** One for each via point, and one for the goal unless that is a single state. */
  private readonly pools: readonly StatePool[];
  private readonly legCount: number;
  private readonly totals: Counts = Object.fromEntries(SUMMED.map((key) => [key, 0]));
  private readonly work: Work<Stop | null>;
  private readonly sinkForLeg: () => PlannerContext['sink'];
  private readonly route: Leg[] = [];
  private planner: Planner | undefined;

  /** `anytimeIterations` is set for an optimal planner. */
  constructor(
    private readonly problem: GeometricProblem,
    { via, goals }: Places,
    private readonly launch: Launch,
    private readonly settings: Settings,
    private readonly context: PlannerContext,
    private readonly anytimeIterations: number | undefined,
  ) {
    this.pools = [...via, ...(goals ? [goals] : [])].map((stage) => new StatePool(stage, context.random));
    this.legCount = via.length + 1;
    this.sinkForLeg = renumbered(context.sink);
    this.work = this.run();
  }

  step(): Stop | null {
    return this.work.next().value ?? null;
  }

  windDown(): boolean {
    return this.planner?.windDown?.() ?? false;
  }

  finish(): void {
    this.planner?.finish?.();
  }

  release(): void {
    this.planner?.release?.();
  }

  counts(): Counts {
    const current = this.planner?.counts() ?? {};
    return {
      ...Object.fromEntries(SUMMED.map((key) => [key, this.totals[key] + (current[key] ?? 0)])),
      goalDraws: this.pools.reduce((total, { draws }) => total + draws, 0),
      goalStates: this.pools.reduce((total, { states }) => total + states.length, 0),
    };
  }

  bytes(): number {
    return this.planner?.bytes() ?? 0;
  }

  private *run(): Work<Stop | null> {
    yield* this.survey();
    const { route, legCount, anytimeIterations } = this;
    for (let index = 0; index < legCount; index++) {
      const stop = yield* this.travel(this.plannerFor(index), () => route.length > index);
      if (stop && route.length === index) return stop;
    }
    // Each pass plans every leg anew between the same via states, for twice as long as the pass before.
    for (let limit = (FIRST_PASS * (anytimeIterations ?? 0)) / legCount; limit > 0; limit *= 2) {
      for (let index = 0; index < legCount; index++) {
        const end = index < legCount - 1 ? this.startOf(index + 1) : undefined;
        yield* this.travel(this.plannerFor(index, end), (steps) => steps >= limit);
      }
    }
    return null;
  }

  /** Draws a few states of each place, from those of the one before. */
  private *survey(): Work {
    let anchors = [this.problem.start];
    for (const pool of this.pools) {
      const places = pool.stage.region.solvers.length;
      while (pool.draws < places + FIRST_DRAWS || !pool.states.length) {
        const anchor = anchors[Math.floor(pool.draws / places) % anchors.length];
        pool.draw(
          anchor,
          pool.draws < places * Math.min(anchors.length, FIRST_DRAWS / 2) ? pool.draws % places : undefined,
        );
        if (pool.draws % (2 * FIRST_DRAWS) === 0) yield;
      }
      anchors = pool.states;
      yield;
    }
  }

  private *travel(planner: Planner, isOver: (steps: number) => boolean): Work<Stop | null> {
    this.planner = planner;
    let stop: Stop | null;
    for (let steps = 1; !(stop = planner.step()) && !isOver(steps); steps++) yield;
    while (planner.windDown?.()) yield;
    planner.finish?.();
    const counts = planner.counts();
    for (const key of SUMMED) this.totals[key] += counts[key] ?? 0;
    planner.release?.();
    this.planner = undefined;
    yield;
    return stop;
  }

  private startOf(index: number): Float64Array {
    return index ? endOf(this.route[index - 1], this.problem.variables.length) : this.problem.start;
  }

  private plannerFor(index: number, end?: Float64Array): Planner {
    const { problem, launch } = this;
    const from = this.startOf(index);
    const pool = end ? undefined : this.pools.at(index);
    const leg = problem.leg(
      from,
      end ?? pool?.stage.witness ?? problem.goal,
      pool && new Places([], pool.stage),
    );
    const context = {
      ...this.context,
      sink: this.sinkForLeg(),
      offer: (path: Trajectory, cost = problem.length(path)) => this.offer(index, leg, { ...path, cost }),
    };
    if (!pool) return launch(leg, context);
    const [isLast, isOptimal] = [index === this.legCount - 1, this.anytimeIterations !== undefined];
    const later = this.pools.slice(index + 1).map(({ states }) => states);
    const preference = onTheWay(
      problem.manifold.metric,
      from,
      problem.places?.goals ? later : [...later, [problem.goal]],
    );
    const goals = new RankedGoals(pool, from, preference, problem.size, isOptimal && isLast);
    return new GoalSearch(problem, from, goals, launch, context, isLast && !isOptimal);
  }

  /** Takes a path for one leg. Once every leg has one, the run's own verifier sees them together. */
  private offer(index: number, problem: GeometricProblem, leg: Leg): Fault | null {
    const { route, context } = this;
    if (leg.cost >= (route.at(index)?.cost ?? Infinity)) return null;
    const legs = route.toSpliced(index, 1, leg);
    let fault: Fault | null;
    if (legs.length < this.legCount) fault = problem.verify(leg, this.settings, context.expired);
    else {
      const { points, cost, firsts } = joinLegs(legs, problem.manifold.metric);
      fault = context.offer({ points }, cost);
      const last = leg.points.length / problem.variables.length - 1;
      fault &&= { ...fault, waypoint: Math.min(last, Math.max(1, fault.waypoint - firsts[index])) };
    }
    if (!fault) route[index] = leg;
    return fault;
  }
}
