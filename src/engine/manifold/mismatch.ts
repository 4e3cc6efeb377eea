// Constraints whose rounded numbers disagree by more than the tolerance.
import { InputError } from '../input/error.ts';
import { log } from '../math/elementary.ts';
import { Random } from '../math/random.ts';
import { addScaled, norm, scale } from '../math/vectors.ts';
import type { Formula } from '../problem/system.ts';
import { settle } from './linearisation.ts';
import type { Manifold } from './manifold.ts';
import { rounded } from './rounded.ts';

/** In units of δ: a larger disagreement is a mistake, and no rounding. */
const MOST_MISMATCH = 0.25;
const STRIDE = 2;
const MOST_STRIDES = 160;
/** The least share of a heading that must be tangent for a walk to go on. */
const LEAST_HEADWAY = 0.7;
/** A point with a singular value below this may be a fork. */
const REGULAR = 0.03;

interface Mismatch {
  readonly equation: Formula | undefined;
  readonly distance: number;
}

interface Way extends Mismatch {
  /** At a fork there are other ways on, which may agree better. */
  readonly ending: 'goal' | 'fork' | 'none';
}

/** Works on the manifold as it would be under a tolerance that forgives any rounding. */
function leniently<T>(manifold: Manifold, work: () => T): T {
  const { traits, delta } = manifold;
  const tolerance = MOST_MISMATCH * delta;
  manifold.tune(
    { ...traits, redundant: true, tolerance, mismatch: tolerance, leastSlopes: traits.usualSlopes },
    delta,
  );
  const result = work();
  manifold.tune(traits, delta);
  return result;
}

/** Walks straight ahead along the valley of least squares, and gives the worst mismatch on the way. */
function trace(manifold: Manifold, from: Float64Array, sense: number, goal?: Float64Array): Way {
  const { delta, metric } = manifold;
  const { variables } = manifold.kernel.system;
  const random = new Random(3);
  const [point, heading] = [from.slice(), from.map(() => sense * random.normal())];
  let worst: Mismatch = { equation: undefined, distance: 0 };
  for (let strides = 0; strides < MOST_STRIDES; strides++) {
    const settled = settle(manifold, point);
    const here = settled.worst();
    if (goal && settled.rank(REGULAR) < point.length - 1) return { ...worst, ending: 'fork' };
    const isInBounds = variables.every(
      ({ angle, min, max }, i) => angle || (point[i] > min - delta && point[i] < max + delta),
    );
    if (!(here.distance <= manifold.tolerance) || !isInBounds) break;
    if (here.distance > worst.distance) worst = here;
    if (goal && strides && metric.distance(point, goal) <= STRIDE * delta)
      return { ...worst, ending: 'goal' };
    let headway = 0;
    for (let pass = 0; pass < 2; pass++) {
      manifold.toTangent(point, heading);
      scale(heading, 1 / (headway = norm(heading)));
    }
    if (!(headway > LEAST_HEADWAY)) break;
    addScaled(point, STRIDE * delta, heading);
  }
  return { ...worst, ending: 'none' };
}

/** The next of 1, 2, 5, 10, 20, … times a power of ten. */
function roundedUp(value: number): number {
  const exponent = Math.floor(log(value) * Math.LOG10E);
  return (
    [1, 2, 5, 10].map((digit) => Number(`${digit}e${exponent}`)).find((round) => round >= value) ?? value
  );
}

/** `where` says where the mismatch was met, and `worst` is the largest that the tolerance should allow for. */
export function mismatchError(
  { equation, distance }: Mismatch,
  where: string,
  tolerance: number,
  worst = distance,
): InputError {
  const cause = `${equation?.label ?? 'a constraint'} is missed by ${rounded(distance)} ${where}, where the tolerance is ${rounded(tolerance)}.`;
  const cure = `If the numbers are rounded, give them more digits, or set "tolerance" under "planner" to ${roundedUp(2 * worst)}.`;
  return new InputError(
    equation?.field ?? ['planner', 'tolerance'],
    `the constraints disagree: ${cause} ${cure}`,
  );
}

/** Refuses an end that could not be placed, if a larger tolerance would place it within `reach`. */
export function refuseRoundedEnd(manifold: Manifold, name: string, given: Float64Array, reach: number): void {
  const { tolerance } = manifold;
  const error = leniently(manifold, () => {
    const point = given.slice();
    const mismatch = settle(manifold, point).worst();
    const isNear = mismatch.distance <= manifold.tolerance && manifold.metric.distance(point, given) <= reach;
    if (!isNear || mismatch.distance <= tolerance) return null;
    const worst = Math.max(
      mismatch.distance,
      ...[1, -1].map((sense) => trace(manifold, point, sense).distance),
    );
    return mismatchError(mismatch, `at the ${name}`, tolerance, worst);
  });
  if (error) throw error;
}

/** Refuses a mechanism with one motion that jams between its ends, in whichever sense it moves. */
export function refuseRoundedMotion(manifold: Manifold, start: Float64Array, goal: Float64Array): void {
  const { traits, tolerance, dimension, delta } = manifold;
  if (dimension > 1 || (dimension === 1 && !traits.rounded) || manifold.metric.distance(start, goal) <= delta)
    return;
  const ways = leniently(manifold, () => [1, -1].map((sense) => trace(manifold, start, sense, goal)));
  if (ways.some(({ ending, distance }) => ending === 'fork' && distance <= tolerance)) return;
  const [best] = ways.filter(({ ending }) => ending === 'goal').sort((a, b) => a.distance - b.distance);
  if (best?.distance > tolerance) throw mismatchError(best, 'between the start and the goal', tolerance);
}
