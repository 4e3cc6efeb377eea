import { trackResult } from '../engine/export/gains.ts';
import type { Result } from '../engine/run/result.ts';
import type { Picture } from '../engine/view/picture.ts';
import type { Questions } from './protocol.ts';

export function replaysOf(picture: Picture, result: Result): Questions['replays']['answer'] {
  const tracked = trackResult(picture.viewed.problem, result);
  const times = Float64Array.from(result.times ?? []);
  const [open, closed] = [tracked.open, tracked.closed].map(({ points, error }) => ({
    motion: picture.motion({ points, times }),
    error,
  }));
  return { open, closed };
}
