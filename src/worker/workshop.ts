// All that the planner's worker needs beyond plain equations: bodies, files, posing and replays. It is loaded on demand.
import { gainsToJson } from '../engine/export/gains.ts';
import { pathFromJson } from '../engine/export/read-path.ts';
import { InputError } from '../engine/input/error.ts';
import { readProblemFile } from '../engine/run/load.ts';
import type { Result } from '../engine/run/result.ts';
import { judge } from '../engine/verdict/verdict.ts';
import type { Picture } from '../engine/view/picture.ts';
import { NO_PARCEL } from './files/batches.ts';
import { Reading } from './files/reading.ts';
import { loadWithParcel } from './files/shelf.ts';
import type { Verifier } from './job.ts';
import { documentOf, reusedDocument, type Document } from './open.ts';
import type { FromWorker, Order, Questions } from './protocol.ts';
import { replaysOf } from './replays.ts';
import type { RobotQuestions } from './robot/protocol.ts';
import { withChanges } from './robot/quick.ts';
import { Workbench } from './robot/workbench.ts';

export class Workshop {
  readonly workbench = new Workbench();
  /** The files of the document on show. */
  private files = '';

  constructor(private readonly post: (message: FromWorker) => void) {}

  readonly verify: Verifier = (problem, imported) => {
    const file = pathFromJson(
      imported,
      problem.variables.map(({ name }) => name),
    );
    return { file, verdict: judge(problem, file) };
  };

  /** Null if the text named only a robot. The page has then been sent a whole problem for it. */
  async open(
    { run, request: { text, files = NO_PARCEL }, dragging }: Order,
    current?: Document,
  ): Promise<Document | null> {
    const key = JSON.stringify([files.batches, files.path, files.gallery]);
    const reused = current && key === this.files ? this.reuse(text, current, dragging) : null;
    if (reused) return reused;
    const reading = new Reading(text, files, (loading) => this.post({ type: 'loading', loading }));
    try {
      const completed = await reading.complete();
      if (completed) this.post({ type: 'completed', run, text: completed });
      const document = completed ? null : documentOf(text, await reading.load());
      if (document) this.files = key;
      return document;
    } finally {
      this.post({ type: 'files', files: await reading.news() });
    }
  }

  /** Questions about a motion with dynamics. */
  track(
    topic: 'gains' | 'replays',
    picture: Picture,
    result: Result,
  ): Questions['gains' | 'replays']['answer'] {
    return topic === 'gains' ? gainsToJson(picture.viewed.problem, result) : replaysOf(picture, result);
  }

  make({ text, files, recipe }: RobotQuestions['make']['asks']): Promise<RobotQuestions['make']['answer']> {
    return this.workbench.make(
      recipe,
      () => ({ ...readProblemFile(text) }),
      (file) => loadWithParcel(file, files, { visuals: true }),
    );
  }

  private reuse(text: string, current: Document, dragging: boolean): Document | null {
    const reused = reusedDocument(text, current, dragging);
    if (reused || !dragging) return reused;
    try {
      const changed = withChanges(text, current);
      return changed && documentOf(text, changed, true);
    } catch (error) {
      // The loader says what is wrong, and where.
      if (error instanceof InputError) return null;
      throw error;
    }
  }
}
