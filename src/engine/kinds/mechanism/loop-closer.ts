import { Relations, type Demands } from '../../geometric/places/relations.ts';
import type { ConstraintSystem } from '../../problem/system.ts';

/** In radians and metres: what closing a loop aims for, what it accepts, and how far a joint moves between closings. */
const PRECISION = 1e-11;
const CLOSED = 2e-6;
const STRIDE = 0.05;
const MOST_STRIDES = 400;

/** Closes a mechanism's loops, before it has a start and so before it is a problem. */
export class LoopCloser {
  private readonly demands: Demands;
  private readonly relations: Relations;
  private readonly nonePinned: Int32Array;

  constructor(system: ConstraintSystem) {
    const { variables, equations, bands = [], gradients } = system;
    const rows = [...equations.map((equation) => ({ ...equation, low: 0, high: 0 })), ...bands];
    this.demands = { bands: rows, data: [], gradientOf: (node) => gradients?.get(node) };
    this.relations = Relations.of(system, this.demands);
    this.nonePinned = new Int32Array(variables.length);
  }

  /** Moves the variables that are not pinned. True if the loops then close. */
  close(state: Float64Array, isPinned = this.nonePinned): boolean {
    return (
      this.relations.descend(this.demands, state, isPinned, this.demands.bands.length, PRECISION, CLOSED) <=
      CLOSED
    );
  }

  /** Takes the pinned variables to `target` by small strides, so that the loops stay assembled as they were. */
  follow(from: Float64Array, target: ArrayLike<number>, isPinned: Int32Array): Float64Array {
    const state = from.slice();
    const farthest = Math.max(...from.map((value, i) => isPinned[i] * Math.abs(target[i] - value)));
    for (let left = Math.min(MOST_STRIDES, Math.ceil(farthest / STRIDE)); left >= 0; left--) {
      for (let i = 0; i < state.length; i++)
        if (isPinned[i]) state[i] = left ? state[i] + (target[i] - state[i]) / (left + 1) : target[i];
      this.close(state, isPinned);
    }
    return state;
  }
}

/** The ends, with the variables that they left out moved to where the loops need them. */
export function withLoopsClosed(
  system: ConstraintSystem,
  ends: { start: number[]; goal?: number[] },
  omitted: Record<'start' | 'goal', readonly string[]>,
  rest: ReadonlyMap<string, number>,
): { start: number[]; goal?: number[] } {
  if (!system.equations.length || !(omitted.start.length || omitted.goal.length)) return ends;
  const closer = new LoopCloser(system);
  const pinsOf = (names: readonly string[]): Int32Array =>
    Int32Array.from(system.variables, ({ name }) => Number(!names.includes(name)));
  let start: Float64Array = Float64Array.from(ends.start);
  if (omitted.start.length) {
    const atRest = start.map((value, i) => rest.get(system.variables[i].name) ?? value);
    closer.close(atRest);
    start = closer.follow(atRest, start, pinsOf(omitted.start));
  }
  const goal =
    ends.goal && omitted.goal.length ? closer.follow(start, ends.goal, pinsOf(omitted.goal)) : ends.goal;
  return { start: Array.from(start), goal: goal && Array.from(goal) };
}
