import type { Manifold } from '../manifold/manifold.ts';
import type { Traits } from '../manifold/tuning.ts';
import type { Destination } from '../problem/place.ts';
import type { Place } from '../problem/system.ts';
import { fromScaled, toScaled } from '../problem/units.ts';
import { fitEnds, type Setting } from './ends.ts';
import { GoalRegion } from './places/goal-region.ts';
import { Places, type Stage } from './places/places.ts';

/** What follows from a problem's ends. */
export interface Situation {
  readonly start: Float64Array;
  readonly goal: Float64Array;
  readonly places: Places | undefined;
  readonly traits: Traits;
  /** The least tolerance under which all this stands. */
  readonly leastTolerance: number;
  readonly notes: readonly string[];
}

/** Places the ends, and leaves the manifold tuned. */
export function situate(
  manifold: Manifold,
  given: ArrayLike<number>,
  destination: Destination,
  setting: Setting,
): Situation {
  const states = 'state' in destination.goal ? [given, destination.goal.state] : [given];
  const { ends, traits, leastTolerance } = fitEnds(manifold, states, setting);
  const start = ends[0].state;
  const places = Places.locate(destination, start, manifold, setting.size);
  const notes = [...ends.flatMap((end) => end.notes), ...(places?.notes ?? [])];
  return { start, goal: places?.goals?.witness ?? ends[1].state, places, traits, leastTolerance, notes };
}

/** The situation of a scaled problem in the file's units. */
export function inFileUnits(
  scaled: Situation,
  manifold: Manifold,
  start: ArrayLike<number>,
  { goal, via }: Destination,
  { delta, size }: Setting,
): Situation {
  const { variables } = manifold.kernel.system;
  const traits = { ...scaled.traits, leastSlopes: undefined, usualSlopes: undefined };
  manifold.tune(traits, delta);
  const state = (values: Float64Array, typed: ArrayLike<number> = []): Float64Array => {
    const asTyped = toScaled(variables, typed);
    return fromScaled(variables, values).map((value, i) => (values[i] === asTyped[i] ? typed[i] : value));
  };
  const stage = (places: readonly Place[], { witness }: Stage): Stage => ({
    region: new GoalRegion(places, manifold, size),
    witness: state(witness),
  });
  const stages = scaled.places?.via.map((each, i) => stage([via[i]], each));
  const goals =
    'places' in goal && scaled.places?.goals ? stage(goal.places, scaled.places.goals) : undefined;
  const ends = {
    start: state(scaled.start, start),
    goal: state(scaled.goal, 'state' in goal ? goal.state : []),
  };
  for (const stop of [ends.start, ends.goal, ...(stages ?? []).map(({ witness }) => witness)])
    manifold.letRest(stop);
  return { ...scaled, ...ends, traits, places: stages && new Places(stages, goals) };
}
