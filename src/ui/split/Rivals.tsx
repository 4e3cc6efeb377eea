import { useEffect, useState, type ReactElement, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { Scene } from '../../scene/Scene.tsx';
import type { RunState } from '../../store/run/actions.ts';
import { showRival } from '../../store/view/actions.ts';
import { MAIN_PANE, type Pane } from '../../store/view/pane.ts';
import { feedRival } from '../../store/view/rival.ts';
import { SidePane } from '../../store/view/side.ts';
import type { Rival } from '../../store/view/state.ts';
import { IconButton } from '../controls/Icon.tsx';
import { formatDuration, formatNumber, plural } from '../format.ts';
import { useRivalTitles } from './titles.ts';

function summaryOf({ error, crash, counts, path, result, stats, timeline }: RunState): string {
  if (error || crash) return error?.message ?? `The planner stopped working. ${crash}`;
  if (!stats) return 'Planning…';
  const sizes = [plural(counts.nodes, 'node'), ...(counts.charts ? [plural(counts.charts, 'chart')] : [])];
  const isOver = result && timeline.position === timeline.length;
  const length = path ? [`length ${formatNumber(path.length)}`] : isOver ? ['no path'] : [];
  return [...sizes, ...length, ...(isOver ? [formatDuration(result.stats.planMs)] : [])].join(' · ');
}

function Caption({
  pane,
  title,
  children,
}: {
  pane: Pane;
  title: string;
  children?: ReactNode;
}): ReactElement {
  return (
    <div className="pane-caption card row" role="group" aria-label={title}>
      <div>
        <strong>{title}</strong>
        <p className="hint">{useStore(pane.run, summaryOf)}</p>
      </div>
      {children}
    </div>
  );
}

/** A second run beside the page's own, and a caption over each. */
export default function Rivals({ rival }: { rival: Rival }): ReactElement {
  const [pane] = useState(() => new SidePane(true));
  const [left, right] = useRivalTitles();
  useEffect(() => {
    const closing = new AbortController();
    feedRival(pane, rival, closing.signal);
    return () => closing.abort();
  }, [pane, rival]);
  return (
    <>
      <Caption pane={MAIN_PANE} title={left} />
      <div className="pane">
        <Scene pane={pane} />
        <Caption pane={pane} title={right}>
          <IconButton icon="close" label="Close the second run" onClick={() => showRival(null)} />
        </Caption>
      </div>
    </>
  );
}
