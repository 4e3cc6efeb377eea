import type { FromWorker, Question, Questions, ToWorker } from './protocol.ts';

type News = Exclude<FromWorker, { type: 'answer' }>;

/** The page's end of the planner's worker. It starts the worker on demand, also after a crash. */
export class PlannerClient {
  private readonly hear: (news: News) => void;
  private readonly waiting = new Map<number, (answer: unknown) => void>();
  private worker: Worker | null = null;
  private questions = 0;

  constructor(hear: (news: News) => void) {
    this.hear = hear;
  }

  send(message: ToWorker): void {
    try {
      if (message.type === 'run') this.worker ??= this.start();
      this.worker?.postMessage(message);
    } catch (error) {
      this.crash(String(error));
    }
  }

  /** Gives null if there is no worker to answer. */
  ask<Q extends Question>(question: Q): Promise<Questions[Q['topic']]['answer'] | null> {
    if (!this.worker) return Promise.resolve(null);
    const id = this.questions++;
    return new Promise((resolve) => {
      this.waiting.set(id, resolve as (answer: unknown) => void);
      this.send({ type: 'ask', id, question });
    });
  }

  close(): void {
    this.worker?.terminate();
    this.worker = null;
  }

  private start(): Worker {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'planner' });
    worker.onerror = (event) => this.crash(event.message || 'Its script did not load.');
    worker.onmessageerror = () => this.crash('One of its messages could not be read.');
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (data.type === 'crashed') this.crash(data.message);
      else if (data.type !== 'answer') this.hear(data);
      else {
        this.waiting.get(data.id)?.(data.answer);
        this.waiting.delete(data.id);
      }
    };
    return worker;
  }

  private crash(message: string): void {
    this.close();
    for (const resolve of this.waiting.values()) resolve(null);
    this.waiting.clear();
    this.hear({ type: 'crashed', message });
  }
}
