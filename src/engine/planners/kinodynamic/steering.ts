import type { StateSpace } from '../../mechanism/dynamics/state-space.ts';
import type { Random } from '../../numeric/random.ts';
import type { Forest } from './forest.ts';
import type { Work } from './gap-closer.ts';
import type { Branch, Simulator } from './simulator.ts';

export interface SteeringContext {
  readonly space: StateSpace;
  readonly forest: Forest;
  readonly simulator: Simulator;
  readonly random: Random;
  /** t_m: how long an action is held, in seconds. */
  readonly hold: number;
}

/** A way to choose actions. */
export interface Steering {
  /** Grows the branch towards its target for as long as that goes well. */
  extend(branch: Branch): Work<void>;
}
