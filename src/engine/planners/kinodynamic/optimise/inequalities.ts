import type { StateSpace } from '../../../kinds/mechanism/dynamics/state-space.ts';
import { addScaled, dot } from '../../../math/vectors.ts';
import { CHORDS, type Stage } from './stage.ts';

/** Kept from limits and obstacles, for what the chords leave out and closing the last defects moves. */
export const MARGIN = 0.004;
/** The margin fades out over this many time scales at each end, since an end may rest on a limit. */
const FADING = 0.5;
/** A limit that is farther than this is left out of a step. */
const FAR = 0.4;
const MOST_STRETCH = 0.6;

/** Writes torque, joint and rate limits and contact planes as linear inequalities on the stages' changes. */
export class Inequalities {
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  private readonly row: Float64Array;
  private readonly axis: Float64Array;

  constructor(
    private readonly space: StateSpace,
    private readonly timeScale: number,
  ) {
    const { surroundings, rateLimits } = space.model;
    this.lowest = space.weigh(Float64Array.of(...surroundings.lowest, ...rateLimits.map((limit) => -limit)));
    this.highest = space.weigh(Float64Array.of(...surroundings.highest, ...rateLimits));
    this.row = new Float64Array(space.dimension + space.motorCount + 2);
    this.axis = space.vector();
  }

  /** How far the stage's trail goes past a joint or rate limit. */
  excess({ trail }: Stage): number {
    const { lowest, highest } = this;
    let worst = 0;
    for (const state of trail) {
      for (let i = 0; i < state.length; i++)
        worst = Math.max(worst, state[i] - highest[i], lowest[i] - state[i]);
    }
    return worst;
  }

  write(stages: readonly Stage[], duration: number): void {
    for (let i = 0, time = 0; i + 1 < stages.length; time += stages[i++].seconds) {
      const [stage, next] = [stages[i], stages[i + 1]];
      stage.inequalities.count = 0;
      this.boundControls(stage);
      for (let k = 0; k <= CHORDS; k++) {
        const now = time + (stage.seconds * k) / CHORDS;
        const margin = MARGIN * Math.min(1, (Math.min(now, duration - now) / (FADING * this.timeScale)) ** 2);
        if (k > 0) this.boundState(stage, next, k, margin);
        for (const { chord, normal, offset } of stage.contacts) {
          if (k === chord || k === chord + 1) this.keepBelow(stage, next, k, normal, offset - margin);
        }
      }
    }
  }

  private boundControls({ controls, inequalities }: Stage): void {
    const { dimension, motorCount } = this.space;
    for (let j = 0; j <= motorCount; j++) {
      for (let sign = -1; sign <= 1; sign += 2) {
        this.row.fill(0)[dimension + 1 + j] = sign;
        this.row[dimension] = sign * controls[j] - (j < motorCount ? 1 : MOST_STRETCH);
        inequalities.add(this.row);
      }
    }
  }

  private boundState(stage: Stage, next: Stage, k: number, margin: number): void {
    const { axis, lowest, highest } = this;
    stage.trail[k].forEach((value, i) => {
      if (highest[i] - value < FAR)
        this.keepBelow(stage, next, k, axis.fill(0).fill(1, i, i + 1), highest[i] - margin);
      if (value - lowest[i] < FAR)
        this.keepBelow(stage, next, k, axis.fill(0).fill(-1, i, i + 1), -lowest[i] - margin);
    });
  }

  /** normal · state ≤ offset at the trail's state k, whose change is a blend of the two stages' changes. */
  private keepBelow(stage: Stage, next: Stage, k: number, normal: Float64Array, offset: number): void {
    const { row } = this;
    const { dimension, size } = this.space;
    const along = k / CHORDS;
    row.fill(0);
    for (let i = 0; i < dimension; i++) {
      row[i] += (1 - along) * dot(normal, stage.basis, i * size);
      addScaled(row, along * dot(normal, next.basis, i * size), stage.landing, i * row.length);
    }
    // The states before the last were integrated, so the defect is in them already.
    if (k < CHORDS) row[dimension] = 0;
    row[dimension] += dot(normal, stage.trail[k]) - offset;
    stage.inequalities.add(row);
  }
}
