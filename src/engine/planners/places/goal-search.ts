import { Places } from '../../geometric/places/places.ts';
import type { GeometricProblem } from '../../geometric/problem.ts';
import type { Fault, Trajectory } from '../../problem/problem.ts';
import type { Counts, Planner, PlannerContext, Stop } from '../base/planner.ts';
import type { RankedGoals } from './ranked-goals.ts';

/** Starts the chosen planner on one leg. */
export type Launch = (leg: GeometricProblem, context: PlannerContext) => Planner;

/** A waypoint counts as inside a region with this share of the verifier's allowance. */
const INSIDE = 0.01;

/** One planner on the way from a state to a region, whose states it is handed as it goes. */
export class GoalSearch implements Planner {
  private readonly opening: Generator<void, Float64Array>;
  private planner: Planner | undefined;

  /** With `stopsOnEntry`, a path ends at its first waypoint in the region. */
  constructor(
    private readonly problem: GeometricProblem,
    private readonly from: Float64Array,
    private readonly goals: RankedGoals,
    private readonly launch: Launch,
    private readonly context: PlannerContext,
    private readonly stopsOnEntry: boolean,
  ) {
    this.opening = goals.open();
  }

  step(): Stop | null {
    if (this.planner) return this.planner.step();
    const { done, value: goal } = this.opening.next();
    if (!done) return null;
    const { context, goals } = this;
    const leg = this.problem.leg(this.from, goal, new Places([], goals.pool.stage));
    const offer = this.stopsOnEntry
      ? (path: Trajectory, cost?: number) => this.offer(path, cost)
      : context.offer;
    this.planner = this.launch(leg, { ...context, goals, offer });
    return this.planner.step();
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
    const { draws, states } = this.goals.pool;
    return { nodes: 0, ...this.planner?.counts(), goalDraws: draws, goalStates: states.length };
  }

  bytes(): number {
    return this.planner?.bytes() ?? 0;
  }

  private offer(trajectory: Trajectory, cost?: number): Fault | null {
    const { region } = this.goals.pool.stage;
    const { points } = trajectory;
    const { size } = region.manifold;
    let end = size;
    while (end < points.length && !region.contains(points.subarray(end - size, end), INSIDE)) end += size;
    if (end < points.length && !this.context.offer({ points: points.slice(0, end) })) return null;
    return this.context.offer(trajectory, cost);
  }
}
