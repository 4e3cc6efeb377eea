import { useView } from '../view/state.ts';
import { PACES, useRun, type Phase, type RunState } from './state.ts';

/** How long a path without times takes to travel, and the rest at its end before it starts again. */
const TRAVEL_SECONDS = 6;
const REST_SECONDS = 1;
/** A robot's search is often a handful of edges. Below this many, it is shown in proportionally less time. */
const FEW_TICKS = 100;

/** Reveals the run at its pace, then moves the marker along the path. It sleeps when nothing moves. */
export class Clock {
  paused = false;
  /** Whether to skip the reveal, whatever the pace. */
  hurried = false;
  /** The position wanted. It has a fraction, and waits past the end while a new view is being sent. */
  cursor = 0;
  /** Whether the timeline holds the whole run. */
  complete = false;
  /** The length of a second run that shares the timeline. */
  leastLength = 0;

  private rested = 0;
  private last = 0;
  private frame = 0;

  /** Brings the timeline and the store to the cursor, and keeps the clock going if there is more to show. */
  show(changes: Partial<RunState> = {}): void {
    const state = { ...useRun.getState(), ...changes };
    const { timeline, stats, truncated } = state;
    const length = Math.max(timeline.length, this.leastLength);
    if (!this.paused && this.seconds(state) === 0) this.cursor = Math.max(this.cursor, length);
    timeline.seek(this.cursor);
    const position = Math.max(0, Math.min(length, Math.floor(this.cursor)));
    const phase = this.phase(state, position === length);
    const final = stats && position === length && (truncated || phase === 'ended');
    const counts = final
      ? { nodes: stats.nodes, charts: stats.charts, holes: stats.holes }
      : timeline.counts();
    useRun.setState({ ...changes, position, length, phase, counts, path: timeline.path() });
    this.wake();
  }

  wake(): void {
    if (this.frame) return;
    this.last = performance.now();
    this.frame = requestAnimationFrame(() => this.tick());
  }

  private seconds({ pace, problem, length }: RunState): number {
    const isBrief = problem?.file.kind === 'mechanism' && length > 0 && length < FEW_TICKS;
    return this.hurried ? 0 : PACES[pace] * (isBrief ? length / FEW_TICKS : 1);
  }

  private phase({ crash, problem, result }: RunState, isAtEnd: boolean): Phase {
    if (crash) return 'crashed';
    if (!problem) return 'loading';
    if (result && (this.complete ? isAtEnd : this.cursor === Infinity)) return 'ended';
    return this.paused ? 'paused' : 'running';
  }

  private tick(): void {
    const elapsed = (performance.now() - this.last) / 1000;
    this.frame = 0;
    const state = useRun.getState();
    const { phase, length, motion } = state;
    if (phase === 'running' && this.cursor < length) {
      const gain = (length * elapsed) / (this.seconds(state) || Number.MIN_VALUE);
      this.cursor = Math.min(length, this.cursor + gain);
      this.show();
    } else if (phase === 'ended' && motion && state.moving && !useView.getState().dragging) {
      this.travel(state.playback, elapsed, motion.duration ?? TRAVEL_SECONDS);
      this.wake();
    }
  }

  private travel(playback: number, elapsed: number, duration: number): void {
    this.rested = playback < 1 ? 0 : this.rested + elapsed;
    if (playback < 1)
      useRun.setState({ playback: Math.min(1, duration ? playback + elapsed / duration : 1) });
    else if (this.rested > REST_SECONDS) useRun.setState({ playback: 0 });
  }
}
