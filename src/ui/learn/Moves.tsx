import { Fragment, useEffect, type ReactElement } from 'react';
import { useRun } from '../../store/run/actions.ts';
import { chooseView, useView } from '../../store/view/actions.ts';
import { LIMIT_NAMES } from '../../store/view/legend.ts';
import { PALETTES } from '../../store/view/palette.ts';
import { useTheme } from '../../store/view/theme.ts';
import type { Readings } from '../../worker/lessons/move.ts';
import { Lesson } from './Lesson.tsx';
import { useBorrowedScene } from './scene.ts';
import { beginAt, endStory, goTo, useStory } from './story.ts';

/** How much of each limit the step has used up. */
function Gauges({ readings }: { readings?: Readings }): ReactElement {
  const settings = useRun((run) => run.settings);
  const colours = PALETTES[useTheme(({ theme }) => theme)].limits;
  return (
    <div className={readings ? 'gauges' : 'gauges idle'} role="group" aria-label="Share of each limit used">
      {(['epsilon', 'alpha', 'radius'] as const).map((limit) => {
        const percent = Math.round((100 * (readings?.[limit] ?? 0)) / Number(settings[limit])) || 0;
        return (
          <Fragment key={limit}>
            <span>{LIMIT_NAMES[limit]}</span>
            <div className="gauge">
              <div style={{ width: `${percent}%`, background: colours[limit] }} />
            </div>
            <span className="hint">{percent}%</span>
          </Fragment>
        );
      })}
    </div>
  );
}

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
  const hasGauges = useRun(({ settings }) => 'alpha' in settings);
  useBorrowedScene();
  useFollowing();
  const {
    title = 'Move by move',
    text = 'Next move goes on from this point of the timeline.',
    readings,
  } = moves[at] ?? {};
  return (
    <Lesson
      name="Move by move"
      title={title}
      text={isOver ? `${at < 0 ? '' : text} The search ends here.` : text}
      aside={hasGauges && <Gauges readings={readings} />}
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
