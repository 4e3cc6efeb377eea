import type { PathSmoother } from '../../path/smoother.ts';

/** A path goes into the graph when it beats the best by this share, or else once it is taut. */
const WORTH_INSERTING = 0.004;
/** The best route is taken up again when samples have improved it by this share. */
const WORTH_RESUMING = 2e-4;
/** A detour is given up when it would need more than this many sweeps like its last to win. */
const PATIENCE = 8;
/** A detour that loses by less than this share is kept, since a part of it may be the better way. */
export const NEAR_MISS = 0.15;
/** Paths whose costs differ by less than this share count as the same. */
const SAME_COST = 2e-3;

/** Until this iteration the graph is too sparse for detours, and samples are the cheaper way to find a passage. */
const FIRST_DETOUR = 120;
/** From then on an iteration does this many slices of work. */
const LATER_SLICES = 3;

/** Iterations between detours. Each searches the whole graph, and ever fewer find anything new. */
function pauseAfter(iterations: number): number {
  return 8 + (iterations / 50) ** 2;
}

/** What the refiner needs of a planner. */
export interface Refinable {
  bestCost(): number;
  bestPath(): Float64Array;
  /** A quicker way to a path that is nearly taut, where the problem has one. */
  shortened(path: Float64Array): Generator<void, Float64Array>;
  /** Lays a path from the start to the goal into the graph. */
  insert(path: Float64Array): void;
  /** Makes later detours shun the surroundings of a path. */
  avoid(path: Float64Array): void;
  findDetour(): Generator<void, number[]>;
  waypointsOf(route: readonly number[]): Float64Array;
}

/**
 * Samples alone converge slowly, above all in high dimension. This pulls the best route taut and lays the
 * result into the graph. A taut route beats rough ones that would be better once taut, so those get their
 * turn too. It only ever adds nodes and edges, which keeps the planner asymptotically optimal.
 */
export class Refiner {
  private readonly work = this.run();
  private readonly insertedCosts: number[] = [];
  private iterations = 0;
  private isShortening = false;

  constructor(
    private readonly smoother: PathSmoother,
    private readonly planner: Refinable,
  ) {}

  /** Does one iteration's share of the work. */
  advance(): void {
    this.iterations++;
    for (let i = this.iterations < FIRST_DETOUR ? 1 : LATER_SLICES; i > 0; i--) this.work.next();
  }

  /** Hands over a path that is still being worked on. */
  flush(): void {
    if (this.isShortening && this.wins(0)) this.insert();
  }

  private *run(): Generator<void> {
    const { planner } = this;
    let refined = Infinity;
    for (let due = FIRST_DETOUR; ; yield) {
      if (planner.bestCost() < refined * (1 - WORTH_RESUMING)) {
        yield* this.tighten(planner.bestPath());
        refined = planner.bestCost();
      } else if (this.iterations >= due) {
        const route = yield* planner.findDetour();
        if (route.length) yield* this.tighten(planner.waypointsOf(route));
        due = this.iterations + pauseAfter(this.iterations);
      }
    }
  }

  private *tighten(path: Float64Array): Generator<void> {
    const { smoother, planner } = this;
    planner.avoid(path);
    smoother.load(yield* planner.shortened(path));
    this.isShortening = true;
    while (!smoother.isTaut) {
      const { total: before, isRough } = smoother;
      yield* smoother.sweep();
      if (this.wins(WORTH_INSERTING)) this.insert();
      else if (!isRough && !this.wins(-1e-9 - (PATIENCE * (before - smoother.total)) / before)) break;
    }
    this.isShortening = false;
    const isNew = this.insertedCosts.every((cost) => Math.abs(smoother.total / cost - 1) > SAME_COST);
    if (this.wins(1e-6) || (isNew && this.wins(-NEAR_MISS))) this.insert();
    planner.avoid(smoother.path);
  }

  private wins(margin: number): boolean {
    return this.smoother.total < this.planner.bestCost() * (1 - margin);
  }

  private insert(): void {
    this.insertedCosts.push(this.smoother.total);
    this.planner.insert(this.smoother.path);
  }
}
