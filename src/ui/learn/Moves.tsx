import { useEffect, type ReactElement } from 'react';
import { useRun } from '../../store/run/actions.ts';
import { chooseView, showLayer, useView } from '../../store/view/actions.ts';
import { Lesson } from './Lesson.tsx';
import { useBorrowedScene } from './scene.ts';
import { StepSection } from './StepSection.tsx';
import { beginAt, endStory, goTo, useStory } from './story.ts';

/** Begins with each run, and again wherever the user takes the timeline. */
function useFollowing(): void {
  const timeline = useRun(({ timeline, pending, stats }) => (pending || !stats ? null : timeline));
  const showsStates = useView(({ stage }) => stage?.mode === 'state');
  useEffect(() => {
    if (!showsStates) return chooseView({ mode: 'state' });
    if (!timeline) return undefined;
    const { phase, position } = useRun.getState();
    beginAt(phase === 'paused' ? position : 0);
    const unsubscribe = useRun.subscribe((run, before) => {
      const { moves, at, tick } = useStory.getState();
      const hasLeft = run.position !== before.position && run.position !== (moves[at]?.tick ?? tick);
      if (!hasLeft || run.timeline !== timeline) return;
      useStory.setState({ tick: run.position, moves: [], at: -1, isOver: false });
      useView.setState({ marks: null });
    });
    return () => {
      unsubscribe();
      endStory();
    };
  }, [timeline, showsStates]);
}

export default function Moves(): ReactElement {
  const { moves, at, isOver } = useStory();
  const hasLimits = useRun(({ settings }) => 'alpha' in settings);
  useBorrowedScene();
  // Close up, the grid only crosses the picture.
  useEffect(() => showLayer('axes', false), []);
  useFollowing();
  const {
    title = 'Move by move',
    text = 'Next move goes on from this point of the timeline.',
    readings,
    isUnprojected,
  } = moves[at] ?? {};
  return (
    <Lesson
      name="Move by move"
      title={title}
      text={isOver ? `${at < 0 ? '' : text} The search ends here.` : text}
      aside={hasLimits && readings && <StepSection readings={readings} isProjected={!isUnprojected} />}
    >
      <button disabled={at <= 0} onClick={() => void goTo(at - 1)}>
        Back
      </button>
      <button className="primary" onClick={() => void goTo(at + 1)}>
        Next move
      </button>
      <button title="Skip steps that are like the last" onClick={() => void goTo(at + 1, true)}>
        Next event
      </button>
    </Lesson>
  );
}
