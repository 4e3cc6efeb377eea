import type { Manifold } from '../../manifold/manifold.ts';
import { leastBy } from '../../math/arrays.ts';
import type { Destination } from '../../problem/place.ts';
import type { Fault } from '../../problem/problem.ts';
import type { Place } from '../../problem/system.ts';
import { GoalRegion } from './goal-region.ts';
import { findWitness } from './witness.ts';

/** A region, and one free state of it that was found on loading. */
export interface Stage {
  readonly region: GoalRegion;
  readonly witness: Float64Array;
}

/** What a path must pass and where it may end, for a problem with `via` or `goals`. */
export class Places {
  /** `goals` is absent where the goal is one state. */
  constructor(
    readonly via: readonly Stage[],
    readonly goals: Stage | undefined,
    readonly notes: readonly string[] = [],
  ) {}

  /** Finds a state at each place in turn, and refuses a place that has none. A plain goal needs nothing. */
  static locate(
    { goal, via }: Destination,
    start: Float64Array,
    manifold: Manifold,
    size: number,
  ): Places | undefined {
    if (!via.length && 'state' in goal) return undefined;
    const notes: string[] = [];
    let anchor = start;
    const stageOf = (places: readonly Place[]): Stage => {
      const region = new GoalRegion(places, manifold, size);
      const found = findWitness(region, anchor);
      notes.push(...found.notes);
      return { region, witness: (anchor = found.state) };
    };
    const stages = via.map((place) => stageOf([place]));
    return new Places(stages, 'places' in goal ? stageOf(goal.places) : undefined, notes);
  }

  /** For each via point, the waypoint at which a path is there. The list ends before the first that it misses. */
  viaWaypoints(points: Float64Array): number[] {
    const waypoints: number[] = [];
    let from = 0;
    for (const { region } of this.via) {
      const { size } = region.manifold;
      const at = (waypoint: number): Float64Array => points.subarray(waypoint * size, (waypoint + 1) * size);
      while (from < points.length / size && !region.contains(at(from))) from++;
      if (from === points.length / size) break;
      waypoints.push(from);
    }
    return waypoints;
  }

  /** Checks the goal and the via points of a path that has at least one waypoint. */
  fault(points: Float64Array, size: number): Fault | null {
    const last = points.length / size - 1;
    const at = (waypoint: number): Float64Array => points.subarray(waypoint * size, (waypoint + 1) * size);
    if (this.goals && !this.goals.region.contains(at(last))) {
      const solver = leastBy(this.goals.region.solvers, (each) => each.miss(at(last)));
      const miss = `for ${solver.place.label}, it misses ${solver.describeMiss(at(last))}`;
      return { waypoint: last, reason: `the path ends at no goal: ${miss}` };
    }
    const passed = this.viaWaypoints(points);
    if (passed.length === this.via.length) return null;
    const [solver] = this.via[passed.length].region.solvers;
    const first = passed.at(-1) ?? 0;
    const later = Array.from({ length: last + 1 - first }, (_, i) => first + i);
    const waypoint = leastBy(later, (each) => solver.miss(at(each)));
    const order = passed.length ? ` after via[${passed.length - 1}]` : '';
    const miss = `the closest, waypoint ${waypoint}, misses ${solver.describeMiss(at(waypoint))}`;
    return { waypoint, reason: `no waypoint${order} is at ${solver.place.label}: ${miss}` };
  }
}
