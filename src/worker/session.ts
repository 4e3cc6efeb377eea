import { atlasToPly } from '../engine/export/ply.ts';
import { InputError } from '../engine/input/error.ts';
import { dragState } from '../engine/view/drag.ts';
import { Picture } from '../engine/view/picture.ts';
import type { ViewChoice } from '../engine/view/stage.ts';
import { Beside } from './beside.ts';
import { describeProblem } from './describe.ts';
import { NO_FILES } from './files/news.ts';
import { Job } from './job.ts';
import { isPlain, openPlain, type Document } from './open.ts';
import { Painter } from './painter.ts';
import type { FromWorker, Order, Question, Questions, Topic, ToWorker } from './protocol.ts';
import { MeshSender } from './robot/mesh-post.ts';
import type { Workshop } from './workshop.ts';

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

  private beside: Beside | undefined;
  private readonly meshes = new MeshSender();
  private workshop: Workshop | null = null;
  /** How many tasks are waiting for files or code. */
  private awaited = 0;

  /** `resume` is given what to do after such a wait, which tells whether there is more work. */
  constructor(
    post: Session['post'],
    private readonly resume: (task: () => boolean) => void = (task) => task(),
  ) {
    this.post = post;
  }

  receive(message: ToWorker): void {
    if (message.type === 'run') [this.wanted, this.view] = [message, message.view];
    else if (message.type === 'view') [this.view, this.viewChanged] = [message.view, true];
    else if (message.type === 'ask') this.reply(message.id, message.question);
    else if (message.type === 'stop') this.current?.job.stop();
    else this.mode = message.type;
  }

  /** Tells whether there is more to do. */
  work(): boolean {
    if (this.awaited) return false;
    const { wanted } = this;
    this.wanted = null;
    if (wanted) this.open(wanted);
    if (this.awaited) return false;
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

  private open(order: Order): void {
    const { run, request, dragging } = order;
    const current = this.current?.document;
    if (!isPlain(request)) return this.meanwhile(this.openWithBodies(order));
    this.post({ type: 'files', files: NO_FILES });
    try {
      this.begin(order, openPlain(request.text, current, dragging));
    } catch (error) {
      // The file may have settings of planners that are not loaded yet.
      if (error instanceof InputError && error.field[0] === 'planner' && !this.workshop)
        this.meanwhile(this.openWithBodies(order));
      else this.refuse(run, error);
    }
  }

  private async openWithBodies(order: Order): Promise<void> {
    this.workshop ??= new (await import('./workshop.ts')).Workshop(this.post);
    try {
      const document = await this.workshop.open(order, this.current?.document);
      if (document) this.begin(order, document);
    } catch (error) {
      this.refuse(order.run, error);
    }
  }

  /** Holds the work back until a task has settled. Its failure is a crash, like any other. */
  private meanwhile(task: Promise<void>): void {
    this.awaited++;
    const goOn = (failure?: { error: unknown }): void =>
      this.resume(() => {
        if (failure) throw failure.error;
        return --this.awaited === 0;
      });
    task.then(
      () => goOn(),
      (error: unknown) => goOn({ error }),
    );
  }

  private refuse(run: number, error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    const { message, field, reason, position } = error;
    this.post({ type: 'refused', run, fault: { message, field, reason, position } });
  }

  private begin({ run, request }: Order, document: Document): void {
    const last = this.current;
    const { problem } = document.viewed;
    const job = new Job(problem, request, this.workshop?.verify);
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
  }

  private show({ run, document, job }: Pick<Current, 'run' | 'document' | 'job'>, picture: Picture): void {
    const { stage, surface, projector } = picture;
    this.post({
      type: 'stage',
      run,
      stage: this.meshes.pack(stage),
      rig: this.workshop?.workbench.show(document.viewed.problem) ?? null,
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
    const [trajectory, result] = [job.trajectory(), job.result()];
    const { positions = [], times } = result.trajectory ?? {};
    const played = times
      ? { points: Float64Array.from(positions.flat()), times: Float64Array.from(times) }
      : trajectory;
    this.post({
      type: 'finished',
      run,
      result,
      rig: trajectory && this.workshop?.workbench.show(job.run.problem, trajectory.points),
      motion: played ? picture.motion(played) : null,
    });
    current.finished = true;
  }

  private reply(id: number, question: Question): void {
    const send = (answer: Questions[Topic]['answer'] = null): void =>
      this.post({ type: 'answer', id, answer });
    if (question.topic === 'make') this.meanwhile(Promise.resolve(this.workshop?.make(question)).then(send));
    else if (question.topic === 'pose') send(this.workshop?.workbench.pose(question));
    else send(this.answer(question));
  }

  private answer(question: Exclude<Question, { topic: 'make' | 'pose' }>): Questions[Topic]['answer'] {
    if (!this.current) return null;
    const { picture, job } = this.current;
    const { problem } = picture.viewed;
    if (question.topic === 'drag') return dragState(problem, picture.projector, question, DRAG_MS);
    if (question.topic === 'replays' || question.topic === 'gains')
      return (job.trajectory()?.times && this.workshop?.track(question.topic, picture, job.result())) ?? null;
    if (question.topic === 'probe') return this.beside?.probe(question) ?? null;
    if (question.topic === 'beside') {
      const known = question.isFresh ? undefined : this.beside;
      this.beside = known?.workspace === picture ? known : new Beside(picture, job, this.view, known);
      return this.beside.next();
    }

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
