import type { Problem } from '../../engine/problem/problem.ts';
import { Run, type RunOptions } from '../../engine/run/run.ts';
import { sliceProjector } from '../../engine/view/projector.ts';
import type { Stage } from '../../engine/view/stage.ts';
import type { Move } from './move.ts';
import { Narrator } from './narrator.ts';

const MOVES_AT_A_TIME = 200;

export interface Passage {
  readonly options: RunOptions;
  readonly stage: Pick<Stage, 'axes' | 'placement'>;
  /** The position of the timeline to begin at, and how many moves from there are known already. */
  readonly tick: number;
  readonly skip: number;
}

/**
 * Some moves of a run, or none at its end. The run is made again from its seed, so that the one being watched pays
 * nothing for words that are seldom wanted.
 */
export function narrate(problem: Problem, { options, stage, tick, skip }: Passage): Move[] {
  const axes = stage.axes.map((axis) => problem.variables.findIndex(({ name }) => name === axis));
  const narrator = new Narrator(problem, sliceProjector(problem.variables, axes, stage.placement), tick);
  const run = new Run(problem, options, narrator);
  narrator.settings = run.settings;
  while (!run.status && narrator.moves.length < skip + MOVES_AT_A_TIME) run.advance(Infinity, 1);
  const moves = narrator.moves.slice(skip);
  run.cancel();
  return moves;
}
