import type { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { Rows } from '../../math/buffers.ts';
import { addScaled, copy } from '../../math/vectors.ts';
import type { Trajectory } from '../../problem/problem.ts';
import { ContactPlanes } from './contact-planes.ts';
import { Flow } from './flow.ts';
import { Knot } from './knot.ts';
import { Riccati } from './riccati.ts';
import { clipped } from './simulator.ts';
import type { Work } from './work.ts';

/** The largest defect at which each stage ends. */
const ROUGH_DEFECT = 1e-2;
const NEAR_DEFECT = 1e-3;
const FINAL_DEFECT = 1e-10;
const MOST_ITERATIONS = 20;
const MOST_STALLS = 3;
const MOST_CONTACT_ROUNDS = 8;
const MOST_BOUND_ROUNDS = 8;
const MOST_GUARD_ROUNDS = 4;
/** Changes smaller than this are not tested for collisions until the rows are traced. */
const SLIGHT_CHANGE = 0.01;
/** A change of state is cut down to the first of these, and past the second the gap is given up. */
const TRUSTED_CHANGE = 0.3;
const HOPELESS_CHANGE = 2;
/** A knot that has moved less than this keeps its derivatives. */
const STALE = 0.03;

/**
 * Turns a motion with a jump into a continuous one by multiple shooting: Gauss–Newton steps change every state,
 * torque and duration a little, within the torque limits and away from obstacles, until each action leads to
 * the next state.
 */
export class GapCloser {
  /** After a success: the sum of the jumps that remain. */
  gap = Infinity;

  private readonly knots: Knot[] = [];
  private last = -1;
  private readonly flow: Flow;
  private readonly riccati: Riccati;
  private readonly contacts: ContactPlanes;
  private readonly rows: Rows;
  private readonly from: Float64Array;
  private readonly to: Float64Array;

  constructor(
    private readonly space: StateSpace,
    timeScale: number,
  ) {
    this.flow = new Flow(space);
    this.riccati = new Riccati(space.dimension, space.motorCount, timeScale);
    this.contacts = new ContactPlanes(space);
    this.rows = new Rows(space.size);
    this.from = space.vector();
    this.to = space.vector();
  }

  bytes(): number {
    return this.rows.data.byteLength + this.knots.length * (this.knots[0]?.state.buffer.byteLength ?? 0);
  }

  clear(): void {
    this.last = -1;
  }

  /** Appends a knot. Its angles must continue those of the one before. The last knot's action is not used. */
  add(state: Float64Array, action: Float64Array, seconds: number): void {
    const { size, dimension, motorCount } = this.space;
    const knot = (this.knots[++this.last] ??= new Knot(size, dimension, motorCount));
    copy(knot.state, state);
    knot.controls.fill(0).set(action);
    knot.seconds = seconds;
    knot.inContact = false;
    knot.push = 0;
    knot.staleness = Infinity;
  }

  /** The continuous motion between the first and last knots, in the file's units, or null. */
  *close(): Work<Trajectory | null> {
    yield* this.tune();
    if (!(yield* this.converge(ROUGH_DEFECT, false))) return null;
    yield* this.tune();
    let tolerance = NEAR_DEFECT;
    for (let rounds = 0; rounds < MOST_CONTACT_ROUNDS && (yield* this.converge(tolerance, true));) {
      const outcome = yield* this.trace();
      if (outcome === 'stuck') return null;
      if (outcome === 'free' && tolerance === FINAL_DEFECT) return this.trajectory();
      if (outcome === 'blocked') rounds++;
      tolerance = outcome === 'free' ? FINAL_DEFECT : NEAR_DEFECT;
    }
    return null;
  }

  private *tune(): Work<void> {
    for (let i = 0; i < this.last; i++) {
      this.flow.tune(this.knots[i]);
      yield;
    }
  }

  private *converge(tolerance: number, fine: boolean): Work<boolean> {
    let pushing = this.knots.some((knot, i) => i > 0 && i < this.last && knot.push > 0);
    let least = Infinity;
    for (let iteration = 0, stalls = 0; iteration < MOST_ITERATIONS; iteration++) {
      const worst = yield* this.measure(fine);
      if (worst <= tolerance && !pushing) return true;
      if (!(this.gap < 0.9 * least) && (++stalls > MOST_STALLS || !Number.isFinite(worst))) return false;
      if (!pushing) least = Math.min(least, this.gap);
      pushing = false;
      const largest = yield* this.solveClear();
      if (!(largest < HOPELESS_CHANGE)) return false;
      if (!(yield* this.apply(Math.min(1, TRUSTED_CHANGE / largest)))) return false;
    }
    return false;
  }

  /** Brings derivatives and defects up to date, sets `gap`, and gives the largest defect. */
  private *measure(fine: boolean): Work<number> {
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

  /** Sets every knot's change, holding at their bounds the controls that would pass them. Gives the largest. */
  private *solve(): Work<number> {
    const { knots, riccati, last } = this;
    for (let i = 0; i < last; i++) knots[i].held.fill(0);
    let newlyHeld = true;
    for (let round = 0; newlyHeld && round < MOST_BOUND_ROUNDS; round++) {
      riccati.reset();
      for (let i = last - 1; i >= 0; i--) {
        riccati.backward(knots[i]);
        yield;
      }
      newlyHeld = false;
      for (let i = 0; i < last; i++) newlyHeld = riccati.forward(knots[i], knots[i + 1]) || newlyHeld;
    }
    let largest = 0;
    for (let i = 1; i <= last; i++) largest = Math.max(largest, this.stateChange(knots[i]));
    return largest;
  }

  /** As `solve`, again and again while the changes run into obstacles. */
  private *solveClear(): Work<number> {
    for (let round = 0; ; round++) {
      const largest = yield* this.solve();
      const doubtful = round < MOST_GUARD_ROUNDS && largest > SLIGHT_CHANGE && largest < HOPELESS_CHANGE;
      if (!doubtful || !(yield* this.guard(Math.min(1, TRUSTED_CHANGE / largest)))) return largest;
    }
  }

  /** Constrains the knots that a share of their change would take into an obstacle. True if there were any. */
  private *guard(share: number): Work<boolean> {
    let any = false;
    for (let i = 1; i < this.last; i++) {
      any = this.contacts.guard(this.knots[i], share) || any;
      yield;
    }
    return any;
  }

  private stateChange({ change }: Knot): number {
    let square = 0;
    for (let k = 0; k < this.space.dimension; k++) square += change[k] ** 2;
    return Math.sqrt(square);
  }

  private *apply(share: number): Work<boolean> {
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

  /** Fills `rows`, and sets a contact plane wherever they are blocked. */
  private *trace(): Work<'free' | 'blocked' | 'stuck'> {
    const { knots, rows, space, from, to } = this;
    let outcome: 'free' | 'blocked' = 'free';
    rows.count = 0;
    rows.add(knots[0].state);
    for (let i = 0; i < this.last; i++) {
      const { state, controls, duration, fineSteps } = knots[i];
      copy(to, state);
      for (let step = 1; step <= fineSteps; step++) {
        copy(from, to);
        if (step === fineSteps) copy(to, knots[i + 1].state);
        else {
          this.flow.integrator.advance(to, controls, duration / fineSteps);
          if (!space.project(to)) return 'stuck';
        }
        rows.add(to);
        if (space.canMove(from, to)) continue;
        if (!this.contacts.raise(knots[i], knots[i + 1], from, to)) return 'stuck';
        outcome = 'blocked';
        yield;
      }
      yield;
    }
    return outcome;
  }

  private trajectory(): Trajectory {
    const { space, rows } = this;
    const times = new Float64Array(rows.count);
    const actions = new Rows(space.motorCount);
    for (const { controls, duration, fineSteps } of this.knots.slice(0, this.last)) {
      const torques = space.limits.map((limit, j) => limit * controls[j]);
      for (let step = 0; step < fineSteps; step++) {
        const row = actions.add(torques);
        times[row + 1] = times[row] + duration / fineSteps;
      }
    }
    return { points: space.unweigh(rows.filled()), times, actions: actions.filled() };
  }
}
