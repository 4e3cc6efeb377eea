import { NOTICEABLE, placeEnd, readEnd, type End } from '../manifold/ends.ts';
import { Linearisation } from '../manifold/linearisation.ts';
import type { Manifold } from '../manifold/manifold.ts';
import { refuseRoundedMotion } from '../manifold/mismatch.ts';
import { findTraits } from '../manifold/traits.ts';
import type { Traits } from '../manifold/tuning.ts';
import type { SettingValue } from '../problem/problem.ts';
import { checkedTolerance, magnitudeOf } from './scale.ts';

export interface Setting {
  readonly delta: number;
  readonly size: number;
  /** As the file has it. */
  readonly tolerance?: SettingValue;
}

interface Fit {
  /** The start, and the goal if it is a state. */
  readonly ends: readonly End[];
  readonly traits: Traits;
  /** The least tolerance under which the ends and the traits stand. */
  readonly leastTolerance: number;
}

/** As a share of a turn, which may be typed as 6.28. */
const NEARLY_WHOLE = 0.005;

/** An angle has no memory of its turns, which surprises those who ask for a full one. */
function fullTurnNotes(
  { kernel, metric, delta }: Manifold,
  start: Float64Array,
  goal: Float64Array,
): string[] {
  const turned = kernel.system.variables.filter(({ angle, min, max }, i) => {
    const turns = Math.abs(goal[i] - start[i]) / (max - min);
    return angle && turns > 0.5 && Math.abs(turns - Math.round(turns)) <= NEARLY_WHOLE;
  });
  if (!turned.length) return [];
  const isSame = metric.distance(start, goal) <= NOTICEABLE * delta;
  const names = turned.map(({ name }) => `"${name}"`).join(', ');
  return [
    `The goal differs from the start by whole turns of ${names}, which count for nothing${isSame ? ', so it is the start itself' : ''}. ` +
      'To make a full turn, give it "min" and "max" that span the turn instead of letting it wrap around.',
  ];
}

/** Finds the traits of a manifold near the ends, tunes it to them, and snaps and checks the ends. */
export function fitEnds(
  manifold: Manifold,
  given: readonly ArrayLike<number>[],
  { delta, size, tolerance }: Setting,
): Fit {
  const names = ['start', 'goal'] as const;
  const magnitude = magnitudeOf(...given);
  manifold.tune({ dimension: 0, redundant: true, magnitude }, delta);
  const read = given.map((end, i) => readEnd(manifold, names[i], end));
  const found = findTraits(
    manifold,
    read.map(({ state }) => state),
    { magnitude, tolerance: checkedTolerance(tolerance, delta, magnitude) },
  );
  const traits = { ...found, ownStep: Math.min(delta, size) };
  manifold.tune(traits, delta);
  const ends = read.map((end, i) => placeEnd(manifold, names[i], end, Math.max(2 * delta, 0.01 * size)));
  const [start, goal] = ends;
  if (goal) {
    refuseRoundedMotion(manifold, start.state, goal.state);
    goal.notes.push(...fullTurnNotes(manifold, start.state, goal.state));
  }
  const offsets = ends.map(({ state }) => new Linearisation(manifold, state).worst().distance);
  return { ends, traits, leastTolerance: Math.max(traits.rounded ?? 0, ...offsets) };
}
