import { ENDS_STEP, TICK, TRACK_NAMES, TRACK_VERTICES, unpackBatch } from '../../worker/batch.ts';
import type { FoundPath, Progress } from '../../worker/protocol.ts';
import { Track, withRoom } from './track.ts';

export interface Counts {
  readonly nodes: number;
  readonly charts: number;
  readonly holes: number;
}

/** All that the worker has sent of one run in one view, and how much of it is shown. It is not reactive. */
export class Timeline {
  readonly edges = new Track(TRACK_VERTICES.edges);
  readonly charts = new Track(TRACK_VERTICES.charts);
  readonly holes = new Track(TRACK_VERTICES.holes);
  readonly paths: FoundPath[] = [];
  length = 0;
  position = 0;

  private ticks: Float32Array = new Float32Array(1024);
  private readonly tallies = new Int32Array(ENDS_STEP);

  append({ batch, paths }: Pick<Progress, 'batch' | 'paths'>): void {
    const sections = unpackBatch(batch);
    this.ticks = withRoom(this.ticks, this.length + sections.ticks.length);
    this.ticks.set(sections.ticks, this.length);
    this.length += sections.ticks.length;
    for (const name of TRACK_NAMES) this[name].append(sections[name]);
    this.paths.push(...paths);
  }

  /** Shows the ticks before `position`. */
  seek(position: number): void {
    const target = Math.max(0, Math.min(this.length, Math.floor(position)));
    while (this.position < target) this.tallies[this.ticks[this.position++] % ENDS_STEP]++;
    while (this.position > target) this.tallies[this.ticks[--this.position] % ENDS_STEP]--;
    for (const name of TRACK_NAMES) this[name].seek(target);
  }

  /** The position after the planner's next step. */
  nextStep(): number {
    let tick = this.position;
    while (tick < this.length && this.ticks[tick] < ENDS_STEP) tick++;
    return tick + 1;
  }

  counts(): Counts {
    const { tallies } = this;
    return { nodes: tallies[TICK.node], charts: tallies[TICK.chart], holes: tallies[TICK.hole] };
  }

  /** The best path found before the position. */
  path(): FoundPath | null {
    return this.paths.findLast(({ tick }) => tick < this.position) ?? null;
  }
}
