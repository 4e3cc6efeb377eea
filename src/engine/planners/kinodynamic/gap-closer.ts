import type { Plan } from '../../kinds/mechanism/dynamics/plan.ts';
import type { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import { Rows } from '../../math/buffers.ts';
import { copy, dot } from '../../math/vectors.ts';
import type { Fault } from '../../problem/problem.ts';
import { ContactPlanes } from './contact-planes.ts';
import { Knot } from './knot.ts';
import { addSquare, Riccati } from './riccati.ts';
import { Shooting } from './shooting.ts';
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
/** Costs of squared changes. Those of states and controls are per time scale of the motion. */
const STATE_COST = 4;
const CONTROL_COST = 1;
const STRETCH_COST = 2;
const CONTACT_COST = 1e3;
/** Where only the verifier finds something in the way, the rows are searched this much more closely. */
const CLOSER_LOOK = 32;

type Passage = 'free' | 'blocked' | 'stuck';

/**
 * Turns a motion with a jump into a continuous one by multiple shooting: Gauss–Newton steps change every state,
 * torque and duration a little, within the torque limits and away from obstacles, until each action leads to
 * the next state.
 */
export class GapCloser {
  readonly shooting: Shooting;

  /** Knots are slow to make, so they serve again. */
  private readonly pool: Knot[] = [];
  private readonly riccati: Riccati;
  private readonly contacts: ContactPlanes;
  private readonly rows: Rows;
  private readonly from: Float64Array;
  private readonly to: Float64Array;
  private readonly normal: Float64Array;

  constructor(
    private readonly space: StateSpace,
    private readonly timeScale: number,
  ) {
    this.shooting = new Shooting(space);
    this.riccati = new Riccati(space.dimension, space.motorCount);
    this.contacts = new ContactPlanes(space);
    this.rows = new Rows(space.size);
    this.from = space.vector();
    this.to = space.vector();
    this.normal = new Float64Array(space.dimension + 1);
  }

  bytes(): number {
    return this.rows.data.byteLength + this.pool.length * (this.pool[0]?.state.buffer.byteLength ?? 0);
  }

  clear(): void {
    this.shooting.knots.length = 0;
  }

  /** Appends a knot. Its angles must continue those of the one before. The last knot's action is not used. */
  add(state: Float64Array, action: Float64Array, seconds: number): void {
    const { knots } = this.shooting;
    knots.push((this.pool[knots.length] ??= new Knot(this.space)).place(state, action, seconds));
  }

  /** Refines the motion between the first and last knots until `offer` accepts it. False if that fails. */
  *close(offer: (motion: Plan) => Fault | null): Work<boolean> {
    yield* this.shooting.tune();
    if (!(yield* this.converge(ROUGH_DEFECT, false))) return false;
    yield* this.shooting.tune();
    let tolerance = NEAR_DEFECT;
    for (let rounds = 0; rounds < MOST_CONTACT_ROUNDS && (yield* this.converge(tolerance, true));) {
      let passage = yield* this.trace(1);
      if (passage === 'free' && tolerance === FINAL_DEFECT) {
        if (!offer(this.trajectory())) return true;
        passage = (yield* this.trace(CLOSER_LOOK)) === 'blocked' ? 'blocked' : 'stuck';
      }
      if (passage === 'stuck') return false;
      if (passage === 'blocked') rounds++;
      tolerance = passage === 'free' ? FINAL_DEFECT : NEAR_DEFECT;
    }
    return false;
  }

  private *converge(tolerance: number, fine: boolean): Work<boolean> {
    const { shooting } = this;
    let pushing = shooting.knots.some((knot, i) => i > 0 && i < shooting.last && knot.push > 0);
    let least = Infinity;
    for (let iteration = 0, stalls = 0; iteration < MOST_ITERATIONS; iteration++) {
      const worst = yield* shooting.measure(fine);
      if (worst <= tolerance && !pushing) return true;
      if (!(shooting.gap < 0.9 * least) && (++stalls > MOST_STALLS || !Number.isFinite(worst))) return false;
      if (!pushing) least = Math.min(least, shooting.gap);
      pushing = false;
      const largest = yield* this.solveClear();
      if (!(largest < HOPELESS_CHANGE)) return false;
      if (!(yield* shooting.apply(Math.min(1, TRUSTED_CHANGE / largest)))) return false;
    }
    return false;
  }

  /** Sets the least changes that remove the defects, holding controls at their bounds. Gives the largest. */
  private *solve(): Work<number> {
    const { riccati } = this;
    const { knots, last } = this.shooting;
    for (let i = 0; i < last; i++) knots[i].held.fill(0);
    let newlyHeld = true;
    for (let round = 0; newlyHeld && round < MOST_BOUND_ROUNDS; round++) {
      riccati.reset();
      for (let i = last - 1; i >= 0; i--) {
        riccati.pullBack(knots[i]);
        this.addCosts(knots[i]);
        riccati.minimise(knots[i]);
        yield;
      }
      newlyHeld = false;
      for (let i = 0; i < last; i++) {
        riccati.forward(knots[i], knots[i + 1]);
        newlyHeld = knots[i].holdAtBounds() || newlyHeld;
      }
    }
    return this.shooting.largestChange();
  }

  private addCosts({ seconds, inContact, contactNormal, push, basis }: Knot): void {
    const { normal } = this;
    const { dimension } = this.space;
    const { form, width } = this.riccati;
    const share = seconds / this.timeScale;
    for (let i = 0; i < width; i++) {
      form[i * width + i] +=
        share * (i < dimension ? STATE_COST : i < width - 1 ? CONTROL_COST : STRETCH_COST);
    }
    if (!inContact) return;
    for (let i = 0; i < dimension; i++) normal[i] = dot(contactNormal, basis, i * contactNormal.length);
    normal[dimension] = -push;
    addSquare(form, width, CONTACT_COST, normal);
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
    for (let i = 1; i < this.shooting.last; i++) {
      any = this.contacts.guard(this.shooting.knots[i], share) || any;
      yield;
    }
    return any;
  }

  /** Fills `rows`, `density` times as closely as a result's, and sets a contact plane wherever they are blocked. */
  private *trace(density: number): Work<Passage> {
    const { rows, space, from, to } = this;
    const { knots, last, flow } = this.shooting;
    let passage: Passage = 'free';
    rows.count = 0;
    rows.add(knots[0].state);
    for (let i = 0; i < last; i++) {
      const { state, controls, duration, fineSteps } = knots[i];
      const steps = density * fineSteps;
      copy(to, state);
      for (let step = 1; step <= steps; step++) {
        copy(from, to);
        if (step === steps) copy(to, knots[i + 1].state);
        else {
          flow.integrator.advance(to, controls, duration / steps);
          if (!space.project(to)) return 'stuck';
        }
        rows.add(to);
        if (space.canMove(from, to)) continue;
        if (!this.contacts.raise(knots[i], knots[i + 1], from, to)) return 'stuck';
        passage = 'blocked';
        yield;
      }
      yield;
    }
    return passage;
  }

  private trajectory(): Plan {
    const { space, rows } = this;
    const times = new Float64Array(rows.count);
    const actions = new Rows(space.motorCount);
    for (const { controls, duration, fineSteps } of this.shooting.knots.slice(0, -1)) {
      const torques = space.limits.map((limit, j) => limit * controls[j]);
      for (let step = 0; step < fineSteps; step++) {
        const row = actions.add(torques);
        times[row + 1] = times[row] + duration / fineSteps;
      }
    }
    const points = space.model.surroundings.settleLocks(space.unweigh(rows.filled()));
    return { points, times, actions: actions.filled() };
  }
}
