import type { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { addScaled } from '../../math/vectors.ts';
import { Flow } from './flow.ts';
import type { Knot } from './knot.ts';
import { clipped } from './simulator.ts';
import type { Work } from './work.ts';

/** A knot that has moved less than this keeps its derivatives. */
const STALE = 0.03;

/** A motion as knots, each of whose actions should lead to the next: the unknowns of multiple shooting. */
export class Shooting<K extends Knot = Knot> {
  /** The first and last states are fixed. The last knot's action is not used. */
  knots: K[] = [];
  /** After `measure`: the sum of the defects. */
  gap = Infinity;
  readonly flow: Flow;

  constructor(private readonly space: StateSpace) {
    this.flow = new Flow(space);
  }

  get last(): number {
    return this.knots.length - 1;
  }

  *tune(): Work<void> {
    for (let i = 0; i < this.last; i++) {
      this.flow.tune(this.knots[i]);
      yield;
    }
  }

  /** Brings derivatives and defects up to date, sets `gap`, and gives the largest defect. */
  *measure(fine: boolean): Work<number> {
    const { knots, flow, space } = this;
    let worst = 0;
    let nextMoved = false;
    this.gap = 0;
    for (let i = this.last; i >= 0; i--) {
      const knot = knots[i];
      const moved = knot.staleness > STALE;
      if (moved && !space.tangentBasis(knot.state, knot.basis)) return Infinity;
      if (moved) knot.staleness = 0;
      if (i < this.last) {
        if (moved || nextMoved) yield* flow.linearise(knot, knots[i + 1]);
        const defect = flow.measure(knot, knots[i + 1], fine);
        worst = Math.max(worst, defect);
        this.gap += defect;
      }
      nextMoved = moved;
      yield;
    }
    return worst;
  }

  /** The largest change of state that is proposed for any knot. */
  largestChange(): number {
    let largest = 0;
    for (let i = 1; i <= this.last; i++) largest = Math.max(largest, this.stateChange(this.knots[i]));
    return largest;
  }

  /** Makes a share of every knot's change. False if that loses the manifold. */
  *apply(share: number): Work<boolean> {
    const { dimension, size } = this.space;
    for (let i = 0; i < this.last; i++) {
      const knot = this.knots[i];
      const { state, controls, change, basis } = knot;
      for (let j = 0; j < controls.length; j++) {
        const step = share * change[dimension + 1 + j];
        controls[j] = clipped(controls[j] + step);
        knot.staleness += Math.abs(step) / controls.length;
      }
      knot.push = 0;
      if (i === 0) continue;
      for (let k = 0; k < dimension; k++) addScaled(state, share * change[k], basis, k * size);
      knot.staleness += share * this.stateChange(knot);
      if (!this.space.project(state)) return false;
      yield;
    }
    return true;
  }

  private stateChange({ change }: Knot): number {
    let square = 0;
    for (let k = 0; k < this.space.dimension; k++) square += change[k] ** 2;
    return Math.sqrt(square);
  }
}
