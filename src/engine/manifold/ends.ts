import { InputError } from '../input/error.ts';
import { BODIES, FIRST_REGION } from './kernel/validity-checker.ts';
import { Linearisation, settle } from './linearisation.ts';
import type { Manifold } from './manifold.ts';
import { placeRoundedEnd } from './mismatch.ts';
import { rounded } from './rounded.ts';

export { rounded };

/** In units of δ: a move of more than this is reported. */
export const NOTICEABLE = 1e-3;
/** In units of δ: an end this far past a bound is moved onto it, as a robot's encoders may leave it. */
const HAIR = 0.2;

type Name = 'start' | 'goal';

export interface End {
  readonly state: Float64Array;
  readonly notes: string[];
}

/** States that are this close count as the same. */
export function nearness({ delta, traits }: Pick<Manifold, 'delta' | 'traits'>): number {
  return NOTICEABLE * Math.min(delta, traits.ownStep ?? delta);
}

function refuse(name: Name, reason: string): never {
  throw new InputError([name], `the ${name} ${reason}`);
}

function confine({ kernel }: Manifold, state: Float64Array): void {
  kernel.system.variables.forEach(({ min, max, angle }, i) => {
    if (!angle) state[i] = Math.min(max, Math.max(min, state[i]));
  });
}

/** A start or goal as a state inside the bounds, or a refusal with the reason. */
export function readEnd(manifold: Manifold, name: Name, given: ArrayLike<number>): End {
  const { variables } = manifold.kernel.system;
  const state = Float64Array.from(given);
  if (state.length !== variables.length)
    refuse(name, `has ${state.length} values, but there are ${variables.length} variables`);
  const notes = variables.flatMap(({ name: variable, min, max, angle, unit, narrowedBy }, i) => {
    const typed = (value: number): number => (unit ? Number((value * unit).toPrecision(14)) : value);
    const value = `${variable} = ${typed(state[i])}`;
    if (!Number.isFinite(state[i])) refuse(name, `has ${value}, which is not a finite number`);
    const excess = angle ? 0 : Math.max(min - state[i], state[i] - max);
    if (excess > HAIR * manifold.delta) {
      const followers = narrowedBy?.map((joint) => `"${joint}"`).join(', ');
      const why = followers ? `, as narrowed by the limits of ${followers}, which mimics it` : '';
      refuse(name, `is out of bounds: ${value} is not within ${typed(min)} to ${typed(max)}${why}`);
    }
    const limit = state[i] < min ? min : max;
    return excess > 1e-12 * Math.abs(limit)
      ? [`The ${name} had ${value}, just past its limit, and was moved to ${typed(limit)}.`]
      : [];
  });
  confine(manifold, state);
  const undefinedRow = new Linearisation(manifold, state).residuals.findIndex(
    (residual, row) => !Number.isFinite(residual) && !manifold.kernel.jacobian.bands[row]?.guide,
  );
  if (undefinedRow >= 0)
    refuse(
      name,
      `is at a point where ${manifold.kernel.jacobian.constraints[undefinedRow].label} is undefined`,
    );
  return { state, notes };
}

/** The nearest state that keeps the constraints, which is the given one if it does. */
function snapped(manifold: Manifold, name: Name, given: Float64Array, reach: number): Float64Array {
  const { equation, distance } = new Linearisation(manifold, given).worst();
  if (distance <= manifold.tolerance) return given;
  const state = given.slice();
  const landed =
    settle(manifold, state, () => confine(manifold, state)).worst().distance <= manifold.tolerance;
  const moved = manifold.metric.distance(state, given);
  if (landed && moved <= reach) return state;
  const nearby = placeRoundedEnd(manifold, name, given, reach);
  if (nearby && manifold.admit(nearby)) return nearby;
  if (!landed)
    refuse(
      name,
      `does not satisfy ${equation?.label}, and no point near it satisfies all the constraints at once`,
    );
  const limit = `only an end within ${rounded(reach)} is snapped onto it`;
  return refuse(
    name,
    `is ${rounded(moved)} away from the manifold, mostly because of ${equation?.label}; ${limit}`,
  );
}

/** Snaps an end onto the manifold, moving it by `reach` at most, or refuses it with the reason. */
export function placeEnd(manifold: Manifold, name: Name, given: End, reach: number): End {
  const state = snapped(manifold, name, given.state, reach);
  const moved = manifold.metric.distance(state, given.state);
  const isNoticeable = moved > NOTICEABLE * manifold.delta;
  manifold.letRest(state);
  const blocker = manifold.functions.pointBlocker(manifold.write(manifold.kernel.scratchVector, state));
  if (blocker) {
    const where = `${blocker === BODIES ? 'is in' : 'is inside'} ${manifold.describeBlocker(blocker, state)}`;
    const when = isNoticeable ? ', once snapped onto the manifold' : '';
    const { graph } = manifold.kernel.system;
    const region = manifold.kernel.regions[blocker - FIRST_REGION];
    const isUndefined = region && graph.evaluate(graph.reachable([region.drawnBy]), state).some(Number.isNaN);
    refuse(
      name,
      where + when + (isUndefined ? '. Part of its formula is undefined there, which counts as inside' : ''),
    );
  }
  const note = `The ${name} was moved by ${rounded(moved)} onto the manifold.`;
  return { state, notes: isNoticeable ? [...given.notes, note] : given.notes };
}
