import type { Result } from '../../engine/run/result.ts';
import { useDocument } from '../../store/document/document.ts';
import { stop, useRun, type RunState } from '../../store/run/actions.ts';
import { runReaches } from '../../store/run/reaches.ts';

const LONGEST_STEM = 60;

/** Long enough for any browser to have begun the download. */
const KEEP_URL_MS = 60_000;

function currentName(): string {
  return useDocument.getState().present.galleryId ?? useRun.getState().problem?.name ?? '';
}

function fileStem(name: string): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['problem'];
  return words.join('-').slice(0, LONGEST_STEM);
}

/** Saves a file named after the problem. */
export function download(ending: string, content: string | Blob, name = currentName()): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement('a'), { href, download: fileStem(name) + ending }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}

export function isExportable({ pending, path, result }: RunState): boolean {
  return !pending && (path ?? result) !== null;
}

/** The result of the latest run. A planner that is still improving its path stops at the best so far. */
export async function finalResult(): Promise<Result> {
  const reached = await runReaches(isExportable);
  if (!reached.result) stop();
  const { result } = await runReaches((run) => run.result !== null);
  if (!result) throw new Error('There is no result to export, because the planner stopped working.');
  return result;
}
