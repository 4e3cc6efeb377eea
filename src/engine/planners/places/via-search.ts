import { Places } from '../../geometric/places/places.ts';
import type { GeometricProblem } from '../../geometric/problem.ts';
import type { Fault, Settings, Trajectory } from '../../problem/problem.ts';
import type { Counts, Planner, PlannerContext, Stop } from '../base/planner.ts';
import { GoalSearch, type Launch } from './goal-search.ts';
import { endOf, joinLegs, type Leg } from './legs.ts';
import { FIRST_DRAWS, RankedGoals, type Preference } from './ranked-goals.ts';
import { renumbered } from './renumbered-sink.ts';
import { StatePool } from './state-pool.ts';
import { onTheWay, shunning } from './via-choice.ts';

/** The nodes and iterations that a leg may take before an earlier choice is doubted, and their growth each time. */
const EFFORT = { first: 3000, growth: 1.4 };
/** The share of an optimal planner's usual iterations that the first pass over the legs takes. */
const FIRST_PASS = 0.8;
const SUMMED = ['nodes', 'charts', 'holes', 'cuts'];

type Work<T = void> = Generator<void, T>;

/**
 * Plans leg by leg. Each ends at the state from which the remaining places look nearest; when a later leg does not
 * yield, the search goes back and ends an earlier one elsewhere. An optimal planner then improves the legs in turn.
 */
export class ViaSearch implements Planner {
  /** One for each via point, and one for the goal unless that is a single state. */
  private readonly pools: readonly StatePool[];
  private readonly legCount: number;
  /** For each leg, the ends from which the rest was not solved. */
  private readonly deadEnds: Float64Array[][];
  private readonly totals: Counts = Object.fromEntries(SUMMED.map((key) => [key, 0]));
  private readonly work: Work<Stop>;
  private readonly sinkForLeg: () => PlannerContext['sink'];
  private route: Leg[] = [];
  private planner: Planner | undefined;
  private attempts = 0;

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
    this.deadEnds = via.map(() => []);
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
      legs: this.attempts,
      goalDraws: this.pools.reduce((total, { draws }) => total + draws, 0),
      goalStates: this.pools.reduce((total, { states }) => total + states.length, 0),
    };
  }

  bytes(): number {
    return this.planner?.bytes() ?? 0;
  }

  private *run(): Work<Stop> {
    yield* this.survey();
    let furthest: Leg[] = [];
    for (let round = 0, effort = EFFORT.first; this.route.length < this.legCount; round++) {
      // Every other round goes back, by one leg more each time. The others press on with more patience.
      const back = round % 2 && furthest.length ? 1 + ((round >> 1) % furthest.length) : 0;
      this.route = furthest.slice(0, furthest.length - back);
      const doubted = back ? furthest[this.route.length] : undefined;
      let goesOn = yield* this.extend(effort, doubted);
      while (goesOn && this.route.length < this.legCount) goesOn = yield* this.extend(effort);
      if (this.route.length >= furthest.length) furthest = this.route;
      if (!this.problem.dimension) break;
      effort *= EFFORT.growth;
    }
    const iterations = this.route.length === this.legCount ? this.anytimeIterations : undefined;
    if (iterations) yield* this.improve(Math.ceil((FIRST_PASS * iterations) / this.legCount));
    return {
      status: 'disconnected',
      message: 'The constraints leave no freedom to move between the places.',
    };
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

  /** Tries to add a leg to the route. With `doubted`, it ends elsewhere than that leg did. */
  private *extend(effort: number, doubted?: Leg): Work<boolean> {
    const { problem, route, context } = this;
    const { metric, size, delta } = problem.manifold;
    const index = route.length;
    const from = this.startOf(index);
    const later = this.pools.slice(index + 1).map(({ states }) => states);
    let preference = onTheWay(metric, from, problem.places?.goals ? later : [...later, [problem.goal]]);
    if (doubted) {
      const [pool, deadEnds] = [this.pools[index], this.deadEnds[index]];
      deadEnds.push(endOf(doubted, size));
      for (let i = 0; i < 2 * FIRST_DRAWS; i++) pool.draw(from);
      preference = shunning(preference, metric, deadEnds, pool.states, context.random.next(), delta);
    }
    const limit = index || doubted ? effort : Infinity;
    yield* this.travel(
      this.plannerFor(index, preference),
      (steps, planner) => route.length > index || steps + planner.counts().nodes > limit,
    );
    // With nowhere else to go, the earlier ends deserve another chance.
    if (doubted && route.length === index) this.deadEnds[index] = [];
    return route.length > index;
  }

  /** Plans each leg anew between the same via states, for twice as long in each pass. */
  private *improve(iterations: number): Work {
    const { problem } = this;
    for (; ; iterations *= 2) {
      for (let index = 0; index < this.legCount; index++) {
        const preference = onTheWay(problem.manifold.metric, this.startOf(index), []);
        const end = index < this.legCount - 1 ? this.startOf(index + 1) : undefined;
        yield* this.travel(this.plannerFor(index, preference, end), (steps) => steps >= iterations);
      }
    }
  }

  private *travel(planner: Planner, isOver: (steps: number, planner: Planner) => boolean): Work {
    this.planner = planner;
    this.attempts++;
    for (let steps = 1; !planner.step() && !isOver(steps, planner); steps++) yield;
    while (planner.windDown?.()) yield;
    planner.finish?.();
    const counts = planner.counts();
    for (const key of SUMMED) this.totals[key] += counts[key] ?? 0;
    planner.release?.();
    this.planner = undefined;
    yield;
  }

  private startOf(index: number): Float64Array {
    return index ? endOf(this.route[index - 1], this.problem.variables.length) : this.problem.start;
  }

  private plannerFor(index: number, preference: Preference, end?: Float64Array): Planner {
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
