import { gainsToJson } from '../engine/export/gains.ts';
import { atlasToPly } from '../engine/export/ply.ts';
import { InputError } from '../engine/input/error.ts';
import { dragState } from '../engine/view/drag.ts';
import { Picture } from '../engine/view/picture.ts';
import type { ViewChoice } from '../engine/view/stage.ts';
import { describeProblem } from './describe.ts';
import { Job } from './job.ts';
import { openDocument, type Document } from './open.ts';
import { Painter } from './painter.ts';
import type { FromWorker, Order, Question, Questions, Topic, ToWorker } from './protocol.ts';
import { replaysOf } from './replays.ts';

const SLICE_MS = 20;
/** Only very large systems take this long to follow the pointer. */
const DRAG_MS = 150;
/** Bounds the work that one batch makes for the page. */
const TICKS_PER_BATCH = 8000;
const PLY_COLORS = [
  [0, 114, 178],
  [213, 94, 0],
] as const;

/** The run on show. */
interface Current {
  readonly run: number;
  readonly document: Document;
  readonly job: Job;
  readonly picture: Picture;
  readonly painter: Painter;
  /** How much of the recording is painted, and whether the page has heard the end. */
  painted: number;
  finished: boolean;
}

/** The worker's side of the protocol. Messages only set out what to do, and `work` does it a slice at a time. */
export class Session {
  private readonly post: (message: FromWorker, transfer?: Transferable[]) => void;
  private current: Current | null = null;
  /** Only the latest request counts: those that a slider or a drag overtook are never opened. */
  private wanted: Order | null = null;
  private view: ViewChoice = {};
  private viewChanged = false;
  private mode: 'resume' | 'pause' | 'step' = 'resume';

  constructor(post: Session['post']) {
    this.post = post;
  }

  receive(message: ToWorker): void {
    if (message.type === 'run') [this.wanted, this.view] = [message, message.view];
    else if (message.type === 'view') [this.view, this.viewChanged] = [message.view, true];
    else if (message.type === 'ask')
      this.post({ type: 'answer', id: message.id, answer: this.answer(message.question) });
    else if (message.type === 'stop') this.current?.job.stop();
    else this.mode = message.type;
  }

  /** Tells whether there is more to do. */
  work(): boolean {
    const { wanted } = this;
    this.wanted = null;
    if (wanted) this.open(wanted);
    if (this.viewChanged && this.current) {
      this.show(this.current, new Picture(this.current.document.viewed, this.view, this.current.picture));
    }
    const { current } = this;
    if (!current || current.finished) return false;
    const { job } = current;
    const isPainted = current.painted === job.recording.length;
    if (isPainted && !job.ended && this.mode === 'pause') return false;
    if (isPainted) job.advance(SLICE_MS, this.mode === 'step');
    if (this.mode === 'step' && current.painted < job.recording.length) this.mode = 'pause';
    this.report(current);
    return true;
  }

  private open({ run, request, dragging }: Order): void {
    const last = this.current;
    try {
      const document = openDocument(request.text, last?.document, dragging);
      const { problem } = document.viewed;
      const job = new Job(problem, request);
      const picture = new Picture(document.viewed, this.view, last?.picture);
      const { definition, settings, seed } = job.run;
      const facts = {
        text: request.text,
        planner: definition.name,
        settings,
        seed,
        replayed: Boolean(request.replay),
      };
      this.post({
        type: 'opened',
        run,
        ...facts,
        problem: document === last?.document ? undefined : describeProblem(problem),
      });
      last?.job.run.cancel();
      this.mode = 'resume';
      this.show({ run, document, job }, picture);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { message, field, reason, position } = error;
      this.post({ type: 'refused', run, fault: { message, field, reason, position } });
    }
  }

  private show({ run, document, job }: Pick<Current, 'run' | 'document' | 'job'>, picture: Picture): void {
    const { stage, surface, projector } = picture;
    this.post({
      type: 'stage',
      run,
      stage,
      surface: surface === this.current?.picture.surface ? undefined : surface,
    });
    const painter = new Painter(document.viewed.problem, projector);
    this.current = { run, document, job, picture, painter, painted: 0, finished: false };
    this.viewChanged = false;
  }

  private report(current: Current): void {
    const { run, job, painter, picture } = current;
    const { recording } = job;
    current.painted = recording.play(current.painted, painter, TICKS_PER_BATCH);
    const painted = painter.take();
    this.post({ type: 'progress', run, ...painted, stats: job.stats(), truncated: recording.truncated }, [
      painted.batch.buffer,
    ]);
    if (!job.ended || current.painted < recording.length) return;
    const trajectory = job.trajectory();
    this.post({
      type: 'finished',
      run,
      result: job.result(),
      motion: trajectory ? picture.motion(trajectory) : null,
    });
    current.finished = true;
  }

  private answer(question: Question): Questions[Topic]['answer'] {
    if (!this.current) return null;
    const { picture, job } = this.current;
    const { problem } = picture.viewed;
    if (question.topic === 'drag') return dragState(problem, picture.projector, question, DRAG_MS);
    if (question.topic === 'replays')
      return job.trajectory()?.times ? replaysOf(picture, job.result()) : null;
    if (question.topic === 'gains')
      return job.trajectory()?.times ? gainsToJson(problem, job.result()) : null;

    const painter = new Painter(problem, picture.slice);
    job.recording.play(0, painter, question.tick);
    if (question.topic === 'chart') return painter.charts.at(question.index)?.info ?? null;
    const { origin, scale } = picture.slice.placement;
    return atlasToPly(
      painter.charts.map(({ shape, info }) => ({
        points: shape.corners().flatMap((corner) => corner.map((value, i) => value / scale[i] + origin[i])),
        color: PLY_COLORS[info.group % PLY_COLORS.length],
      })),
    );
  }
}
