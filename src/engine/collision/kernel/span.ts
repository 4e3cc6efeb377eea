/**
 * Conservative advancement. A point that is a gap away from a plane, and nears it at a rate, cannot reach it before
 * gap = rate·t + acceleration·t²/2. The span is the least such time of all that a check has met.
 */
import type { Code } from '../../wasm/encoding.ts';
import { Quad } from '../../wasm/quads.ts';
import { SCRATCH } from './records.ts';

/** Far more than 32-bit rounding can take from a time. */
const SHY = 0.998;

/** Of the speed: what rounding can hide of a rate of approach. */
export const RATE_ROUNDING = 1e-4;

export const REACH = SCRATCH.reach(0);
export const SPAN = SCRATCH.span(0);
export const SPEED = SCRATCH.speed(0);
export const ACCELERATION = SCRATCH.acceleration(0);
export const IS_MOVING = SCRATCH.isMoving(0);

export function timeToClose(gap: Quad, rate: Quad): Quad {
  const root = rate
    .square()
    .add(ACCELERATION.mul(gap.add(gap)))
    .sqrt();
  return gap.mul(Quad.of(2 * SHY)).div(rate.add(root));
}

export function shortenSpan(time: Quad): Code {
  return [SPAN.set(SPAN.min(time)), REACH.set(SPAN.mul(SPEED.add(SPAN.mul(ACCELERATION).mul(Quad.of(0.5)))))];
}
