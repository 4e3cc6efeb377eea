import gallery from 'virtual:gallery';
import { create } from 'zustand';
import type { Offered } from '../files/dropped.ts';
import { reportFailure } from '../notices.ts';
import { decodeLink } from '../saved/link.ts';
import { openDocument } from './document.ts';
import type { Opened } from './opened.ts';
import { ALL_LOOSE, freshSetup } from './setup.ts';
import { formatJson } from './text.ts';

/** Whether a file, a link or a gallery entry is on its way. */
export const useOpening = create(() => false);

let requests = 0;

/** Of several that overlap, the last one asked for wins. False if it failed, which is reported. */
async function open(read: () => Promise<Opened | null>, subject = ''): Promise<boolean> {
  const request = ++requests;
  useOpening.setState(true);
  try {
    const opened = await read();
    if (opened && request === requests) openDocument(opened.setup, opened);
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
    const hasFiles = gallery.some((entry) => entry.id === id && entry.files.length);
    const files = hasFiles ? { batches: [], path: `${id}.json`, gallery: id } : undefined;
    return {
      setup: { ...freshSetup(await response.text()), loose: ['start', 'goal'], files },
      galleryId: id,
    };
  });
}

export function openLink(fragment: string): Promise<boolean> {
  return open(() => decodeLink(fragment));
}

/** Problems, robots and meshes, alone or in folders and zips. */
export function openFiles(offered: readonly Offered[]): Promise<boolean> {
  const subject = offered.length > 1 ? 'These files were' : `${offered[0].name} was`;
  return open(async () => (await import('../files/intake.ts')).takeIn(offered), `${subject} not opened. `);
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
