import { createStore } from 'zustand';
import type { Motion } from '../../engine/view/stage.ts';
import { useRun, type RunState } from '../run/state.ts';
import { Timeline } from '../run/timeline.ts';
import type { Pane } from './pane.ts';
import { useView, type Camera, type ViewState } from './state.ts';

/** The second pane. It shows the page's own state, at the page's position, but for what it is given. */
export class SidePane implements Pane {
  readonly run = createStore<RunState>(() => ({
    ...useRun.getState(),
    timeline: new Timeline(),
    path: null,
    motion: null,
  }));
  readonly view = createStore<ViewState>(useView.getState);
  timeline = new Timeline();
  private ownRun: Partial<RunState> & { motion: Motion | null } = { motion: null };
  private ownView: Partial<ViewState> = { chart: null, marks: null, probe: null };

  /** Without the page's camera it has a stage of its own too. */
  constructor(private readonly sharesCamera: boolean) {
    if (!sharesCamera) this.ownView = { ...this.ownView, stage: null, camera: null, preview: null };
    this.showView();
  }

  readonly setCamera = (camera: Camera | null): void =>
    this.sharesCamera ? useView.setState({ camera }) : this.showView({ camera });

  /** Follows the page until the signal is aborted. */
  follow(signal: AbortSignal): void {
    const stops = [useRun.subscribe(() => this.showRun()), useView.subscribe(() => this.showView())];
    signal.addEventListener('abort', () => stops.forEach((stop) => stop()));
  }

  restart(): void {
    this.timeline = new Timeline();
    this.showRun({ motion: null, result: null, stats: null });
  }

  showRun(changes: Partial<RunState> = {}): void {
    const { timeline } = this;
    const page = useRun.getState();
    timeline.seek(page.position);
    const { position, length } = timeline;
    Object.assign(this.ownRun, changes);
    this.run.setState({
      ...page,
      ...this.ownRun,
      timeline,
      position,
      length,
      path: timeline.path(),
      counts: timeline.counts(),
    });
  }

  showView(changes: Partial<ViewState> = {}): void {
    this.view.setState({ ...useView.getState(), ...Object.assign(this.ownView, changes) });
  }
}
