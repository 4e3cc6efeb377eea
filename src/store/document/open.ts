import gallery from 'virtual:gallery';
import { create } from 'zustand';
import { LIMITS } from '../../engine/input/limits.ts';
import { checkSize, decodeText } from '../../engine/input/text.ts';
import type { Result } from '../../engine/run/result.ts';
import { reportFailure } from '../notices.ts';
import { decodeLink } from '../saved/link.ts';
import { isRecord } from '../saved/storage.ts';
import { openDocument, type OpenDocument } from './document.ts';
import { ALL_LOOSE, freshSetup } from './setup.ts';
import { formatJson, readFields } from './text.ts';

type Opened = Omit<Partial<OpenDocument>, 'setup'> & Pick<OpenDocument, 'setup'>;

/** Whether a file, a link or a gallery entry is on its way. */
export const useOpening = create(() => false);

let requests = 0;

/** Of several that overlap, the last one asked for wins. False if it failed, which is reported. */
async function open(read: () => Promise<Opened>, subject = ''): Promise<boolean> {
  const request = ++requests;
  useOpening.setState(true);
  try {
    const { setup, ...origin } = await read();
    if (request === requests) openDocument(setup, origin);
    return true;
  } catch (error) {
    reportFailure(subject + (error instanceof Error ? error.message : String(error)));
    return false;
  } finally {
    if (request === requests) useOpening.setState(false);
  }
}

export function openGalleryEntry(id: string): Promise<boolean> {
  return open(async () => {
    if (!gallery.some((entry) => entry.id === id))
      throw new Error(`The gallery has no problem called "${id}".`);
    const response = await fetch(`problems/${id}.json`).catch(() => null);
    if (!response?.ok)
      throw new Error(`The gallery problem "${id}" did not load. Check the connection and try again.`);
    return { setup: { ...freshSetup(await response.text()), loose: ['start', 'goal'] }, galleryId: id };
  });
}

export function openLink(fragment: string): Promise<boolean> {
  return open(() => decodeLink(fragment));
}

/** A result opens as its problem, set up as it was planned. The worker verifies the path. */
function fromText(text: string): Opened {
  const fields = /"status"\s*:/.test(text) ? readFields(text) : null;
  if (!isRecord(fields?.problem) || !('status' in fields)) {
    checkSize(text.length, LIMITS.fileBytes);
    return { setup: freshSetup(text) };
  }
  const { planner, seed, cost, stats, status } = fields;
  const iterations = cost !== undefined && isRecord(stats) ? stats.iterations : undefined;
  const setup = {
    ...freshSetup(`${formatJson(fields.problem)}\n`),
    ...(typeof planner === 'string' && { planner }),
    ...(typeof seed === 'number' && { seed }),
    ...(typeof iterations === 'number' && { iterations }),
  };
  return { setup, replay: status === 'solved' ? (fields as unknown as Result) : undefined };
}

export function openFile(file: File): Promise<boolean> {
  return open(async () => {
    checkSize(file.size, LIMITS.resultBytes);
    return fromText(decodeText(await file.arrayBuffer()));
  }, `${file.name} was not opened. `);
}

const BLANK_PROBLEM = {
  version: 1,
  name: 'My problem',
  variables: ['x', 'y', 'z'].map((name) => ({ name, min: -2, max: 2 })),
  constraints: ['x^2 + y^2 + z^2 = 1'],
  obstacles: [],
  start: [-0.6, -0.8, 0],
  goal: [0.8, 0, 0.6],
};

export function openBlank(): void {
  openDocument({ ...freshSetup(`${formatJson(BLANK_PROBLEM)}\n`), loose: ALL_LOOSE });
}
