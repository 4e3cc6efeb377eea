import type { Ray } from 'three';

import { client } from '../../store/run/actions.ts';
import type { Edit, End } from '../../worker/protocol.ts';
import type { Drag } from './Handle.tsx';

/** Slides an end along the manifold. The worker finds each new state, and is asked one thing at a time. */
export function endDrag(end: End, edit: (edits: Edit[]) => void, finish: () => void): Drag {
  let waiting: Ray | null = null;
  let state: number[] | undefined;
  let queue = Promise.resolve();
  const follow = async (): Promise<void> => {
    if (!waiting) return;
    const ray = { origin: waiting.origin.toArray(), direction: waiting.direction.toArray() };
    waiting = null;
    const value = await client.ask({ topic: 'drag', end, state, ...ray });
    if (!value) return;
    state = value;
    edit([{ path: [end], value }]);
  };
  return {
    move(ray) {
      waiting = ray;
      queue = queue.then(follow);
    },
    end: () => void queue.then(finish),
  };
}
