import type { StateSpace } from '../../../kinds/mechanism/dynamics/state-space.ts';
import type { Knot } from '../knot.ts';
import { Shooting } from '../shooting.ts';
import type { Work } from '../work.ts';
import { ContactFinder } from './contact-finder.ts';
import { Inequalities } from './inequalities.ts';
import { Mesh } from './mesh.ts';
import type { Objective } from './objective.ts';
import { Stage } from './stage.ts';
import { StepSolver } from './step-solver.ts';

/** Steps are sized to leave defects of about the first of these, and shrink until they leave the second. */
const FIRST_DEFECT = 0.02;
const LAST_DEFECT = 2e-4;
const SHRINK = 0.2;
/** A step that leaves this many times the defect it aimed for is taken back. */
const OVERSHOOT = 4;
const LARGEST_CHANGE = 0.5;
const FIRST_BOLDNESS = 0.1;
const LEAST_BOLDNESS = 1e-5;
const MOST_BOLDNESS = 30;
/** Steps shrink when this many of them have lowered the cost by less than this share. */
const PATIENCE = 5;
const LEAST_GAIN = 0.003;
const MOST_STEPS = 400;
const MOST_TRIES = 12;
/** The motion is handed in whenever its cost has fallen to this share, so that a run cut short keeps the gain. */
const WORTH_DELIVERING = 0.65;

/** Makes a motion with small defects exact, and offers it. False if that fails. */
export type Deliver = (knots: readonly Knot[]) => Work<boolean>;

/**
 * Lowers a motion's cost by sequential quadratic programming over the knots of multiple shooting. Each step removes
 * the defects that the one before left, and goes as far downhill as leaves small ones of its own.
 */
export class Optimiser {
  private readonly shooting: Shooting<Stage>;
  private readonly contacts: ContactFinder;
  private readonly mesh: Mesh;
  private readonly inequalities: Inequalities;
  private readonly solver: StepSolver;
  private boldness = FIRST_BOLDNESS;

  constructor(
    private readonly space: StateSpace,
    timeScale: number,
    private readonly objective: Objective,
  ) {
    this.shooting = new Shooting(space);
    this.contacts = new ContactFinder(space);
    this.mesh = new Mesh(space, this.shooting.flow, this.contacts, timeScale);
    this.inequalities = new Inequalities(space, timeScale);
    this.solver = new StepSolver(space, timeScale);
  }

  *improve(found: readonly Knot[], deliver: Deliver): Work<void> {
    const { shooting } = this;
    yield* this.adopt(found);
    let [best, delivered] = [this.cost(), this.cost()];
    let aim = FIRST_DEFECT;
    for (let steps = 0, idle = 0; steps < MOST_STEPS && aim >= LAST_DEFECT && best > 0; steps++) {
      shooting.knots = yield* this.mesh.evened(shooting.knots, this.duration());
      if (!(yield* this.step(aim))) break;
      const cost = this.cost();
      if (cost < (1 - LEAST_GAIN) * best) [best, idle] = [cost, 0];
      else if (++idle === PATIENCE) [aim, best, idle] = [SHRINK * aim, cost, 0];
      if (cost > WORTH_DELIVERING * delivered) continue;
      delivered = cost;
      yield* deliver(shooting.knots);
    }
    yield* deliver(shooting.knots);
  }

  private *adopt(found: readonly Knot[]): Work<void> {
    const { mesh, space } = this;
    const stages: Stage[] = [];
    for (const [i, { state, controls, duration }] of found.entries()) {
      const next = found.at(i + 1)?.state;
      if (next) stages.push(...mesh.cleared(mesh.stage(state, controls, duration, next)));
      else stages.push(new Stage(space).place(state, space.idle, 0));
      yield;
    }
    this.shooting.knots = stages;
  }

  private duration(): number {
    return this.shooting.knots.reduce((total, { seconds }) => total + seconds, 0);
  }

  private cost(): number {
    const { time, effort } = this.objective;
    return this.shooting.knots.reduce(
      (total, { seconds, strain }) => total + seconds * (time + effort * strain),
      0,
    );
  }

  /** Takes a step that touches nothing and leaves defects of about `aim`. False if there is none. */
  private *step(aim: number): Work<boolean> {
    const { shooting } = this;
    const stages = shooting.knots.slice(0, -1);
    const before = yield* shooting.measure(false);
    if (!Number.isFinite(before)) return false;
    for (const stage of stages) {
      this.contacts.refresh(stage);
      stage.save();
      yield;
    }
    const [duration, cost] = [this.duration(), this.cost()];
    const objective = {
      time: (this.objective.time * duration) / cost,
      effort: (this.objective.effort * duration) / cost,
    };
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      this.inequalities.write(shooting.knots, duration);
      yield* this.solver.solve(shooting.knots, objective, this.boldness);
      const change = shooting.largestChange();
      const defect = yield* this.attempt(Math.min(1, LARGEST_CHANGE / change));
      const isSmall = defect <= Math.max(OVERSHOOT * aim, before);
      const isClear = isSmall && (yield* this.guard());
      // Defects grow with the square of a step.
      const fitting = Math.min(Math.sqrt(aim / defect), LARGEST_CHANGE / change) || 0;
      const factor = Math.max(0.25, Math.min(fitting, isClear ? 1.6 : tries ? 0.6 : 1));
      this.boldness = Math.max(LEAST_BOLDNESS, Math.min(MOST_BOLDNESS, factor * this.boldness));
      if (isClear) return true;
      for (const stage of stages) stage.revert();
    }
    return false;
  }

  /** Makes a share of the solved change, and gives the largest defect or excess over a limit that it leaves. */
  private *attempt(share: number): Work<number> {
    const { knots, last } = this.shooting;
    if (!(share > 0 && (yield* this.shooting.apply(share)))) return Infinity;
    let worst = 0;
    for (let i = 0; i < last; i++) {
      knots[i].absorbStretch();
      worst = Math.max(
        worst,
        this.mesh.trace(knots[i], knots[i + 1].state),
        this.inequalities.excess(knots[i]),
      );
      yield;
    }
    return worst;
  }

  /** Whether every chord is free. Those that are not get a plane for the next try. */
  private *guard(): Work<boolean> {
    let isClear = true;
    for (const stage of this.shooting.knots.slice(0, -1)) {
      isClear = this.contacts.guard(stage) && isClear;
      yield;
    }
    return isClear;
  }
}
