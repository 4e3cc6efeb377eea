import type { ToWorker } from './protocol.ts';
import { Session } from './session.ts';

const post: ConstructorParameters<typeof Session>[0] = (message, transfer = []) =>
  postMessage(message, { transfer });
const session = new Session(post, guarded);

/** Slices are queued as messages: the page's own get in between, and no timer delays them. */
const slices = new MessageChannel();
let queued = false;

function guarded(task: () => boolean): void {
  try {
    if (!task() || queued) return;
    queued = true;
    slices.port2.postMessage(null);
  } catch (error) {
    post({ type: 'crashed', message: error instanceof Error ? error.message : String(error) });
  }
}

slices.port1.onmessage = () => {
  queued = false;
  guarded(() => session.work());
};

onmessage = ({ data }: MessageEvent<ToWorker>) =>
  guarded(() => {
    session.receive(data);
    return true;
  });
