import { InputError } from '../input/error.ts';
import { PROJECTED } from './kernel/tolerances.ts';
import { BODIES, FIRST_REGION } from './kernel/validity-checker.ts';
import { Linearisation, settle } from './linearisation.ts';
import type { Manifold } from './manifold.ts';

/** In units of δ: an end this close to the manifold is kept exactly as it was given. */
const EXACT = 1e-7;
/** In units of δ: a move of more than this is reported. */
export const NOTICEABLE = 1e-3;

export interface End {
  readonly state: Float64Array;
  readonly notes: string[];
}

export function rounded(value: number): string {
  return String(Number(value.toPrecision(3)));
}

/** Snaps a start or goal onto the manifold, moving it by `reach` at most, or refuses it with the reason. */
export function placeEnd(
  manifold: Manifold,
  name: 'start' | 'goal',
  given: ArrayLike<number>,
  reach: number,
): End {
  const { variables } = manifold.kernel.system;
  const { delta } = manifold;
  const refuse = (reason: string): never => {
    throw new InputError([name], `the ${name} ${reason}`);
  };
  const state = Float64Array.from(given);
  if (state.length !== variables.length)
    refuse(`has ${state.length} values, but there are ${variables.length} variables`);
  variables.forEach(({ name: variable, min, max, angle }, i) => {
    if (!Number.isFinite(state[i])) refuse(`has ${variable} = ${state[i]}, which is not a finite number`);
    const outside = !angle && (state[i] < min - NOTICEABLE * delta || state[i] > max + NOTICEABLE * delta);
    if (outside) refuse(`is out of bounds: ${variable} = ${state[i]} is not within ${min} to ${max}`);
  });
  const confine = (): void =>
    variables.forEach(
      ({ min, max, angle }, i) => angle || (state[i] = Math.min(max, Math.max(min, state[i]))),
    );
  confine();

  const asGiven = new Linearisation(manifold, state);
  const undefinedRow = asGiven.residuals.findIndex((residual) => !Number.isFinite(residual));
  if (undefinedRow >= 0)
    refuse(`is at a point where ${manifold.kernel.jacobian.equations[undefinedRow].label} is undefined`);
  const { equation, distance } = asGiven.worst();
  const landed =
    distance <= EXACT * delta || settle(manifold, state, confine).worst().distance <= PROJECTED * delta;
  const moved = manifold.metric.distance(state, Float64Array.from(given));
  if (!landed)
    refuse(`does not satisfy ${equation?.label}, and no point near it satisfies all the constraints at once`);
  if (moved > reach) {
    const limit = `only an end within ${rounded(reach)} is snapped onto it`;
    refuse(`is ${rounded(moved)} away from the manifold, mostly because of ${equation?.label}; ${limit}`);
  }

  const blocker = manifold.functions.pointBlocker(manifold.write(manifold.kernel.scratchVector, state));
  const snapped = moved > NOTICEABLE * delta;
  if (blocker) {
    const where = `${blocker === BODIES ? 'is in' : 'is inside'} ${manifold.describeBlocker(blocker, state)}`;
    const when = snapped ? ', once snapped onto the manifold' : '';
    const { graph } = manifold.kernel.system;
    const region = manifold.kernel.regions[blocker - FIRST_REGION];
    const isUndefined = region && graph.evaluate(graph.reachable([region.drawnBy]), state).some(Number.isNaN);
    refuse(
      where + when + (isUndefined ? '. Part of its formula is undefined there, which counts as inside' : ''),
    );
  }
  return { state, notes: snapped ? [`The ${name} was moved by ${rounded(moved)} onto the manifold.`] : [] };
}
