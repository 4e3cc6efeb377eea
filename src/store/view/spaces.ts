// The state space beside the workspace: the same run, painted a second time by the same worker.
import { TONES } from '../../worker/lessons/move.ts';
import type { SceneRay } from '../../worker/protocol.ts';
import { client, useRun } from '../run/actions.ts';
import type { SidePane } from './side.ts';
import { useView } from './state.ts';

/** Calls `work` for the latest value, and never twice at a time. */
function latestOnly<T>(work: (value: T) => Promise<void>): (value: T) => void {
  let waiting: [T] | null = null;
  let queue = Promise.resolve();
  const next = async (): Promise<void> => {
    const taken = waiting;
    waiting = null;
    if (taken) await work(taken[0]);
  };
  return (value) => {
    waiting = [value];
    queue = queue.then(next);
  };
}

export function feedStateSpace(pane: SidePane, signal: AbortSignal): void {
  let isFresh = true;
  const fetch = latestOnly<null>(async () => {
    const news = signal.aborted ? null : await client.ask({ topic: 'beside', isFresh });
    if (!news || signal.aborted) return;
    const { stage, surface, motion, hasMore } = news;
    isFresh = false;
    if (stage) {
      pane.restart();
      pane.showView({ stage, ...(surface && { surface }) });
    }
    pane.timeline.append(news);
    pane.showRun({ motion });
    if (hasMore) fetch(null);
  });
  const fields = ['timeline', 'length', 'motion'] as const;
  const stops = [
    useRun.subscribe((now, before) => fields.some((field) => now[field] !== before[field]) && fetch(null)),
    // "Frame the problem" frames both panes.
    useView.subscribe(({ framings }, before) => framings !== before.framings && pane.setCamera(null)),
  ];
  signal.addEventListener('abort', () => {
    stops.forEach((stop) => stop());
    useView.setState({ probe: null });
  });
  pane.follow(signal);
  fetch(null);
}

/** Gives the function by which the robot takes the pose of the state on a ray. Null lets it go. */
export function prober(pane: SidePane): (ray: SceneRay | null) => void {
  return latestOnly(async (ray) => {
    const probe = ray && (await client.ask({ topic: 'probe', ...ray }));
    useView.setState({ probe });
    pane.showView({
      marks: probe && { dots: [{ at: probe.point, tone: TONES.chart, label: 'this pose' }], lines: [] },
    });
  });
}
