import type { StateSpace } from '../../kinds/mechanism/dynamics/state-space.ts';
import type { Random } from '../../math/random.ts';
import type { Forest } from './forest.ts';
import { clipped, type Branch, type Simulator } from './simulator.ts';
import type { Work } from './work.ts';

export interface SteeringContext {
  readonly space: StateSpace;
  readonly forest: Forest;
  readonly simulator: Simulator;
  readonly random: Random;
  /** t_m: how long an action is held, in seconds. */
  readonly hold: number;
}

/** Draws reach this far past the limits and are clipped: heavy lifting needs all motors at their limits at once. */
const OVERDRAW = 2;

export function drawAction(random: Random, action: Float64Array): void {
  for (let j = 0; j < action.length; j++) action[j] = clipped(random.between(-OVERDRAW, OVERDRAW));
}

/** A way to choose actions. */
export interface Steering {
  /** Grows the branch towards its target for as long as that goes well. */
  extend(branch: Branch): Work<void>;
}
