// The fine step: the moves of the run on show, fetched a passage at a time.
import { create } from 'zustand';
import { reportFailure } from '../../store/notices.ts';
import { seek, shownRequest, useRun } from '../../store/run/actions.ts';
import { useView } from '../../store/view/actions.ts';
import { askHelper } from '../../worker/compare/helper.ts';
import type { Move } from '../../worker/lessons/move.ts';
import { lookAt } from './camera.ts';
import { chartPatch, closeRadius } from './scene.ts';

interface Story {
  /** The position of the timeline that the moves begin at. */
  readonly tick: number;
  readonly moves: readonly Move[];
  readonly at: number;
  readonly isOver: boolean;
}

export const useStory = create<Story>(() => ({ tick: 0, moves: [], at: -1, isOver: false }));

function show(move: Move): void {
  seek(move.tick);
  const patch = move.chart === undefined ? [] : chartPatch(move.chart);
  useView.setState({ marks: { ...move, patch } });
  const points = [...move.dots.map(({ at }) => at), ...move.lines.flatMap((line) => line.points)];
  lookAt(points, 1.3 * closeRadius(), patch);
}

async function nextPassage({ tick, moves }: Story): Promise<Move[]> {
  const { planner, replayed } = useRun.getState();
  const { stage } = useView.getState();
  const request = shownRequest();
  if (!stage || !request || replayed) return [];
  const { text, files, settings, seed, timeLimit, iterations } = request;
  const options = { planner, settings, seed, timeLimit, iterations };
  const { axes, placement } = stage;
  const more = await askHelper({
    kind: 'narrate',
    text,
    files,
    options,
    stage: { axes, placement },
    tick,
    skip: moves.length,
  });
  // The run on show may have been stopped early.
  const { result, length } = useRun.getState();
  return more.filter((move) => !result || move.tick <= length);
}

/** Goes to a move, or with `skipsRoutine` to the first from there that is more than another step. */
export async function goTo(wanted: number, skipsRoutine = false): Promise<void> {
  for (let story = useStory.getState(); ; story = useStory.getState()) {
    const at = story.moves.findIndex((move, i) => i >= wanted && !(skipsRoutine && move.isRoutine));
    if (at >= 0) {
      useStory.setState({ at, isOver: false });
      return show(story.moves[at]);
    }
    const more = await nextPassage(story).catch(reportFailure);
    if (useStory.getState() !== story || !more) return;
    if (!more.length) return useStory.setState({ isOver: true });
    useStory.setState({ moves: [...story.moves, ...more] });
  }
}

export function beginAt(tick: number): void {
  seek(tick);
  useStory.setState({ tick, moves: [], at: -1, isOver: false });
  void goTo(0);
}

/** Drops a passage that is still on its way. */
export function endStory(): void {
  useStory.setState({ moves: [], at: -1, isOver: false });
}
