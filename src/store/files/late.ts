import type { Batch } from '../../worker/files/batches.ts';

function sharedTail(a: readonly string[], b: readonly string[]): number {
  let count = 0;
  while (
    count < Math.min(a.length, b.length) &&
    a.at(-1 - count)?.toLowerCase() === b.at(-1 - count)?.toLowerCase()
  )
    count++;
  return count;
}

/**
 * Files that come after the problem, moved to where the missing ones are expected. The file whose path ends most
 * like a missing one takes its place, and brings along all that lies round it. Empty if none is of use.
 */
export function placeLateFiles(batch: Batch, expected: readonly string[]): Batch {
  const offered = [...batch.keys()].map((path) => path.split('/'));
  const placed = new Map<string, Uint8Array>();
  for (const path of expected) {
    const wanted = path.split('/');
    const tails = offered.map((parts) => sharedTail(parts, wanted));
    const tail = tails.reduce((a, b) => Math.max(a, b), 0);
    if (!tail || placed.has(path)) continue;
    const [from, to] = [offered[tails.indexOf(tail)], wanted].map((parts) =>
      parts
        .slice(0, -tail)
        .map((part) => `${part}/`)
        .join(''),
    );
    for (const [name, bytes] of batch)
      if (name.startsWith(from)) placed.set(to + name.slice(from.length), bytes);
  }
  return placed;
}
