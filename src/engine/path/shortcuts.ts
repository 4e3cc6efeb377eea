import { ADVANCED, ARRIVED } from '../manifold/kernel/walking.ts';
import type { Manifold } from '../manifold/manifold.ts';
import { Walker } from '../manifold/walker.ts';
import { Rows } from '../math/buffers.ts';
import type { Random } from '../math/random.ts';
import { addScaled } from '../math/vectors.ts';
import { edgeLength } from './knots.ts';

/** A shortcut is tried between the best of this many random pairs of knots. */
const CANDIDATES = 6;
/** The walk is expected to be this many times as long as the straight line. */
const DETOUR = 1.25;
/** What a shortcut must be expected to save, for each length that it walks. */
const LEAST_PROMISE = 0.02;
/** In strides: what a try costs, however short it is. */
const OVERHEAD = 4;
/** As a share of the stretch that it replaces. */
const LONGEST_KEPT = 0.99;
const RETRACTIONS = 2;

/**
 * Replaces stretches of a chain by walks that slide along walls. Unlike a local step, a walk can pass an obstacle on
 * its other side.
 */
export class Shortcuts {
  private readonly walker: Walker;
  private readonly trail: Rows;
  private readonly target: Float64Array;

  constructor(
    private readonly manifold: Manifold,
    private readonly random: Random,
    private readonly stride: number,
  ) {
    this.walker = new Walker(manifold);
    this.trail = new Rows(manifold.size);
    this.target = new Float64Array(manifold.size);
  }

  /** Gives the shorter chain, or null. */
  attempt(knots: Rows): Rows | null {
    const { random, manifold } = this;
    const { data, width, count } = knots;
    const reached = [0];
    for (let edge = 0; edge + 1 < count; edge++) reached.push(reached[edge] + edgeLength(knots, edge));
    let [from, to, best] = [0, 0, LEAST_PROMISE];
    for (let i = 0; i < CANDIDATES; i++) {
      const [a, b] = [random.below(count), random.below(count)];
      const [first, last] = a < b ? [a, b] : [b, a];
      const direct = manifold.metric.distance(data, data, first * width, last * width);
      // A long walk is the less likely to arrive.
      const promise = (reached[last] - reached[first] - DETOUR * direct) / (direct + OVERHEAD * this.stride);
      if (promise > best) [from, to, best] = [first, last, promise];
    }
    return to && this.walk(knots, from, to, LONGEST_KEPT * (reached[to] - reached[from]))
      ? this.spliced(knots, from, to)
      : null;
  }

  private walk(knots: Rows, from: number, to: number, longest: number): boolean {
    const { walker, trail, manifold } = this;
    const { walking } = manifold.kernel;
    const { ints, reals } = manifold.memory;
    ints[walking.sweeping.index] = 1;
    ints[walking.retractions.index] = RETRACTIONS;
    reals[walking.longestReach.index] = reals[walking.approach.index] = this.stride;
    knots.read(to, this.target);
    walker.standAt(knots.data, from * knots.width);
    trail.count = 0;
    trail.add(walker.position);
    for (let length = 0; length + manifold.metric.distance(walker.position, this.target) < longest;) {
      const outcome = walker.stride(this.target, true);
      if (outcome !== ADVANCED && outcome !== ARRIVED) return false;
      length += edgeLength(trail, trail.add(walker.position) - 1);
      if (outcome === ARRIVED) return length < longest;
      if (trail.count > (4 * longest) / this.stride + 8) return false;
    }
    return false;
  }

  /** The walk may have turned an angle the other way round, and then the rest of the chain follows it. */
  private spliced(knots: Rows, from: number, to: number): Rows {
    const { trail, target: point, walker } = this;
    const { periods } = this.manifold.metric;
    const chain = new Rows(knots.width);
    for (let knot = 0; knot <= from; knot++) chain.add(knots.data, knot * knots.width);
    for (let knot = 1; knot + 1 < trail.count; knot++) chain.add(trail.data, knot * knots.width);
    const turns = point.map(
      (value, i) => periods[i] && periods[i] * Math.round((walker.position[i] - value) / periods[i]),
    );
    for (let knot = to; knot < knots.count; knot++) {
      addScaled(knots.read(knot, point), 1, turns);
      chain.add(point);
    }
    return chain;
  }
}
