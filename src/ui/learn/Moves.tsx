import { useEffect, type ReactElement } from 'react';
import { useDocument } from '../../store/document/document.ts';
import { useRun } from '../../store/run/actions.ts';
import { chooseView, showLayer, useView } from '../../store/view/actions.ts';
import { Lesson } from './Lesson.tsx';
import { useBorrowedScene } from './scene.ts';
import { StepSection } from './StepSection.tsx';
import { beginAt, endStory, goTo, useStory } from './story.ts';

/** Begins with each run, and again wherever the user takes the timeline. */
function useFollowing(): void {
  const timeline = useRun(({ timeline, pending, length }) => (pending || !length ? null : timeline));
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
  useEffect(() => {
    const { choice, stage, surface } = useView.getState();
    const { id } = useDocument.getState().present;
    // Close up on a surface, the grid only crosses the picture.
    if (stage?.mode === 'state' && surface?.free.positions.length) showLayer('axes', false);
    return () => {
      if (stage?.mode === 'workspace' && useDocument.getState().present.id === id)
        chooseView({ mode: choice.mode });
    };
  }, []);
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
