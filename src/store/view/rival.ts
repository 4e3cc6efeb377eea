// A second run of the same problem and seed, in a worker of its own, shown with the page's camera and timeline.
import { PlannerClient } from '../../worker/client.ts';
import { extendTimeline, shownRequest, useRun } from '../run/actions.ts';
import type { SidePane } from './side.ts';
import { useView, type Rival } from './state.ts';

export function feedRival(pane: SidePane, { planner, settings }: Rival, signal: AbortSignal): void {
  let run = 0;
  const client = new PlannerClient((news) => {
    if (news.type === 'crashed') return pane.showRun({ crash: news.message });
    if (!('run' in news) || news.run !== run) return;
    if (news.type === 'refused') pane.showRun({ error: news.fault });
    else if (news.type === 'progress') {
      pane.timeline.append(news);
      pane.showRun({ stats: news.stats });
      extendTimeline(pane.timeline.length);
    } else if (news.type === 'finished') pane.showRun({ result: news.result, motion: news.motion });
  });
  const plan = (): void => {
    const request = shownRequest();
    const { choice, dragging } = useView.getState();
    if (!request) return;
    const changed = { planner, settings: { ...request.settings, ...settings }, replay: undefined };
    pane.restart();
    pane.showRun({ error: null, crash: null });
    extendTimeline(0);
    client.send({ type: 'run', run: ++run, request: { ...request, ...changed }, view: choice, dragging });
  };
  const unsubscribe = useRun.subscribe(({ timeline }, before) => timeline !== before.timeline && plan());
  signal.addEventListener('abort', () => {
    unsubscribe();
    client.close();
    extendTimeline(0);
  });
  pane.follow(signal);
  plan();
}
