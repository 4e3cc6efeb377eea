import { InputError } from '../../input/error.ts';
import { quoted } from '../../input/suggest.ts';
import { hypot } from '../../math/elementary.ts';
import { agreement, ORIENTATION, STATE_NAMES, STATE_SIZE } from '../../math/se3.ts';
import type { Body } from './body.ts';
import { holdersOf, type Vertex } from './connectivity.ts';
import { MOST_COORDINATES } from './submanifold.ts';

/** As shares of delta: an end this near to a submanifold was meant to be on it, and a move this small is not told. */
const SNAP_REACH = 0.5;
const UNNOTICED = 0.01;
/** As a share of delta: an end this far past a bound is moved onto it. */
const HAIR = 0.2;

interface End {
  readonly state: Float64Array;
  /** The vertices of the connectivity graph that hold it. */
  readonly holders: readonly number[];
  readonly notes: readonly string[];
}

interface Snap {
  readonly vertex: Vertex;
  readonly distance: number;
  readonly state: Float64Array;
}

export function normalised(given: ArrayLike<number>, name: string): Float64Array {
  const state = Float64Array.from(given);
  if (state.length !== STATE_SIZE || !state.every(Number.isFinite)) {
    throw new InputError(
      [name],
      `needs ${STATE_SIZE} numbers (${STATE_NAMES.join(', ')}), got [${state.join(', ')}].`,
    );
  }
  const length = hypot(...state.subarray(ORIENTATION));
  if (length === 0)
    throw new InputError([name], 'has a quaternion of zeros. For no rotation write 0, 0, 0, 1.');
  return state.map((value, i) => (i < ORIENTATION ? value : value / length));
}

/** The free state within reach on the submanifold of least freedom, so that an end near a crossing lands on it. */
function snapped(
  state: Float64Array,
  vertices: readonly Vertex[],
  body: Body,
  reach: number,
): Snap | undefined {
  const coordinates = new Float64Array(MOST_COORDINATES);
  const snaps = vertices.map((vertex) => {
    const distance = vertex.submanifold.locate(state, coordinates);
    const moved = vertex.submanifold.toState(coordinates, new Float64Array(STATE_SIZE));
    const sign = agreement(state, moved) < 0 ? -1 : 1;
    return { vertex, distance, state: moved.map((value, i) => (i < ORIENTATION ? value : sign * value)) };
  });
  return snaps
    .filter((snap) => snap.distance <= reach && body.isFree(snap.state))
    .sort(
      (a, b) => a.vertex.submanifold.dimension - b.vertex.submanifold.dimension || a.distance - b.distance,
    )[0];
}

function checkFree(state: Float64Array, name: string, body: Body): void {
  const { low, high } = body.bounds;
  const axis = low.findIndex(
    (_, i) => state[i] < low[i] - body.tolerance || state[i] > high[i] + body.tolerance,
  );
  if (axis >= 0) {
    const range = `[${low[axis]}, ${high[axis]}]`;
    throw new InputError([name], `has ${STATE_NAMES[axis]} = ${state[axis]}, outside the bounds ${range}.`);
  }
  const contact = body.contact(state);
  if (contact) {
    throw new InputError(
      [name],
      `is in collision: ${quoted(contact[0].name)} touches ${quoted(contact[1].name)}.`,
    );
  }
}

/** Checks an end, and snaps it onto a submanifold that it only just misses. */
export function settleEnd(
  given: ArrayLike<number>,
  name: 'start' | 'goal',
  { body, vertices, delta }: { body: Body; vertices: readonly Vertex[]; delta: number },
): End {
  const typed = normalised(given, name);
  const notes = body.bounds.low.flatMap((low, i) => {
    const [value, limit] = [typed[i], Math.min(body.bounds.high[i], Math.max(low, typed[i]))];
    if (Math.abs(value - limit) <= body.tolerance || Math.abs(value - limit) > HAIR * delta) return [];
    typed[i] = limit;
    return [`The ${name} had ${STATE_NAMES[i]} = ${value}, just past its limit, and was moved to ${limit}.`];
  });
  const snap = holdersOf(typed, vertices, body).length
    ? undefined
    : snapped(typed, vertices, body, SNAP_REACH * delta);
  const state = snap?.state ?? typed;
  checkFree(state, name, body);
  const holders = holdersOf(state, vertices, body);
  if (snap && snap.distance > UNNOTICED * delta) {
    notes.push(
      `The ${name} was moved by ${Number(snap.distance.toPrecision(2))} onto ${quoted(snap.vertex.label)}.`,
    );
  }
  if (!holders.length) notes.push(`The ${name} meets no constraint set, so free motion joins it to one.`);
  return { state, holders, notes };
}
