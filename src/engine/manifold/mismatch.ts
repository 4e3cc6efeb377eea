// Constraints whose rounded numbers disagree by more than the tolerance.
import { InputError } from '../input/error.ts';
import { log } from '../math/elementary.ts';
import { Random } from '../math/random.ts';
import { addScaled, norm, scale } from '../math/vectors.ts';
import type { Formula } from '../problem/system.ts';
import { Linearisation, settle } from './linearisation.ts';
import type { Manifold } from './manifold.ts';
import { rounded } from './rounded.ts';
import type { Traits } from './tuning.ts';

/** In units of δ: a larger disagreement is a mistake, and no rounding. */
const MOST_MISMATCH = 0.25;
/** How much a mismatch may well grow away from where it was measured. */
const MARGIN = 10;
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
function mismatchError(
  { equation, distance }: Mismatch,
  where: string,
  tolerance: number,
  worst = distance,
): InputError {
  const cause = `${equation?.label ?? 'a constraint'} is missed by ${rounded(distance)} ${where}, where the tolerance is ${distance > tolerance ? '' : 'only '}${rounded(tolerance)}.`;
  const cure = `If the numbers are rounded, give them more digits, or set "tolerance" under "planner" to ${roundedUp(2 * worst)}.`;
  return new InputError(
    equation?.field ?? ['planner', 'tolerance'],
    `the constraints disagree: ${cause} ${cure}`,
  );
}

/**
 * For an end that Newton's method could not place: the state of least squares within `reach`, if there is one. It is
 * refused if it needs a larger tolerance.
 */
export function placeRoundedEnd(
  manifold: Manifold,
  name: string,
  given: Float64Array,
  reach: number,
): Float64Array | null {
  const { tolerance } = manifold;
  const point = given.slice();
  const isNear = leniently(
    manifold,
    () =>
      settle(manifold, point).worst().distance <= manifold.tolerance &&
      manifold.metric.distance(point, given) <= reach,
  );
  if (!isNear) return null;
  const mismatch = new Linearisation(manifold, point).worst();
  if (mismatch.distance <= tolerance) return point;
  throw leniently(manifold, () => {
    const here = new Linearisation(manifold, point).worst();
    const onTheWay = [1, -1].map((sense) => trace(manifold, point, sense).distance);
    const worst = Math.max(tolerance, here.distance, ...onTheWay);
    return mismatchError(here, `at the ${name}`, tolerance, worst);
  });
}

/** What to try when a search fails on constraints that use up much of their tolerance near the start. */
export function roundingAdvice({ rounded: mismatch = 0 }: Traits, tolerance: number): string | undefined {
  if (mismatch < tolerance / MARGIN) return undefined;
  return (
    `The constraints disagree by ${rounded(mismatch)} near the start, and may do so by more than the tolerance elsewhere. ` +
    `If the numbers are rounded, give them more digits, or set "tolerance" under "planner" to ${roundedUp(MARGIN * mismatch)}.`
  );
}

/** Refuses a mechanism with one motion that jams between its ends, in whichever sense it moves. */
export function refuseRoundedMotion(manifold: Manifold, start: Float64Array, goal: Float64Array): void {
  const { traits, tolerance, dimension, delta } = manifold;
  if (dimension > 1 || (dimension === 1 && !traits.rounded) || manifold.metric.distance(start, goal) <= delta)
    return;
  const ways = leniently(manifold, () => [1, -1].map((sense) => trace(manifold, start, sense, goal)));
  if (ways.some(({ ending, distance }) => ending === 'fork' && distance <= tolerance)) return;
  const [best] = ways.filter(({ ending }) => ending === 'goal').sort((a, b) => a.distance - b.distance);
  // A mismatch that grows fast leaves no freedom at this tolerance, even if the goal is reached within it.
  if (best && (best.distance > tolerance || !dimension))
    throw mismatchError(
      best,
      'between the start and the goal',
      tolerance,
      Math.max(best.distance, dimension ? 0 : 5 * tolerance),
    );
}
