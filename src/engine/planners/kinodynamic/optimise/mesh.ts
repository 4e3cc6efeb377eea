import type { StateSpace } from '../../../kinds/mechanism/dynamics/state-space.ts';
import { copy } from '../../../math/vectors.ts';
import type { Flow } from '../flow.ts';
import type { Work } from '../work.ts';
import type { ContactFinder } from './contact-finder.ts';
import { CHORDS, Stage } from './stage.ts';

/** A stage lasts at most this many time scales, and moves the positions at most this far. */
const LONGEST_TIME = 0.5;
const LONGEST_TRAVEL = 0.5;
/** A short motion has at least this many stages, and a long one is not split past the second number. */
const FEWEST_STAGES = 24;
const MOST_STAGES = 2000;
/** Two stages become one if together they are under this share of the longest, or one is under the second. */
const SHORT_PAIR = 0.6;
const SLIVER = 0.02;
const MOST_HALVINGS = 8;

/** Keeps a motion divided into stages that are short enough for their chords, and no more than it needs. */
export class Mesh {
  constructor(
    private readonly space: StateSpace,
    private readonly flow: Flow,
    private readonly contacts: ContactFinder,
    private readonly timeScale: number,
  ) {}

  /** Fills the stage's trail, and gives how far its action leads from the next state. */
  trace(stage: Stage, next: Float64Array): number {
    const { trail, controls, seconds, roughSteps } = stage;
    copy(trail[0], stage.state);
    for (let k = 1; k <= CHORDS; k++) {
      copy(trail[k], trail[k - 1]);
      this.flow.integrator.advance(trail[k], controls, seconds / CHORDS, Math.ceil(roughSteps / 2));
    }
    const defect = this.space.metric.distance(trail[CHORDS], next);
    copy(trail[CHORDS], next);
    return defect;
  }

  /** A traced stage that leads towards `next`. */
  stage(state: Float64Array, action: Float64Array, seconds: number, next: Float64Array): Stage {
    const stage = new Stage(this.space).place(state, action, seconds);
    this.flow.tune(stage);
    this.trace(stage, next);
    return stage;
  }

  /** The stage, halved until its chords are as free as its motion. */
  cleared(stage: Stage, halvings = 0): Stage[] {
    if (halvings === MOST_HALVINGS || this.contacts.isClear(stage)) return [stage];
    return this.halves(stage).flatMap((half) => this.cleared(half, halvings + 1));
  }

  /** The same motion with long stages split and short ones joined, wherever the new chords are free. */
  *evened(stages: readonly Stage[], duration: number): Work<Stage[]> {
    const longest = Math.max(
      Math.min(LONGEST_TIME * this.timeScale, duration / FEWEST_STAGES),
      duration / MOST_STAGES,
    );
    const size = ({ seconds, travel }: Stage): number =>
      Math.max(seconds / longest, stages.length < MOST_STAGES ? travel / LONGEST_TRAVEL : 0);
    const even: Stage[] = [];
    for (const stage of stages.slice(0, -1)) {
      const before = even.at(-1);
      const [own, other] = [size(stage), before ? size(before) : Infinity];
      if (before && (own + other < SHORT_PAIR || Math.min(own, other) < SLIVER)) {
        const joined = this.joined(before, stage);
        if (this.contacts.isClear(joined)) even[even.length - 1] = joined;
        else even.push(stage);
      } else if (own > 1) {
        const halves = this.halves(stage);
        even.push(...(halves.every((half) => this.contacts.isClear(half)) ? halves : [stage]));
      } else even.push(stage);
      yield;
    }
    return [...even, ...stages.slice(-1)];
  }

  private halves({ state, controls, seconds, trail, contacts }: Stage): Stage[] {
    const middle = trail[CHORDS / 2].slice();
    this.space.project(middle);
    const halves = [
      this.stage(state, controls, seconds / 2, middle),
      this.stage(middle, controls, seconds / 2, trail[CHORDS]),
    ];
    for (const contact of contacts) {
      const chord = (2 * contact.chord) % CHORDS;
      halves[contact.chord < CHORDS / 2 ? 0 : 1].contacts.push(
        { ...contact, chord },
        { ...contact, chord: chord + 1 },
      );
    }
    return halves;
  }

  /** The mean action gives the same impulse. */
  private joined(first: Stage, second: Stage): Stage {
    const seconds = first.seconds + second.seconds;
    const action = first.controls.map(
      (control, j) => control + ((second.controls[j] - control) * second.seconds) / seconds,
    );
    return this.stage(first.state, action, seconds, second.trail[CHORDS]);
  }
}
