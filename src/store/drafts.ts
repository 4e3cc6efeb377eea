import type { OpenDocument } from './document.ts';
import { fieldOf, readFields } from './problemText.ts';
import { toSetup, type Setup } from './setup.ts';
import { listItems, readItem, removeItem, writeItem } from './storage.ts';

/** An edited problem in browser storage. Each has its own key, so that tabs do not overwrite each other. */
export interface Draft {
  readonly id: string;
  readonly name: string;
  readonly savedAt: number;
  readonly setup: Setup;
}

const FOLDER = 'draft/';
const TAB_KEY = 'tab';

/** False if the browser refused. */
export function saveDraft({ id, setup }: OpenDocument): boolean {
  return writeItem('localStorage', FOLDER + id, { savedAt: Date.now(), setup });
}

export function deleteDraft(id: string): void {
  removeItem('localStorage', FOLDER + id);
}

/** Newest first. */
export function listDrafts(): Draft[] {
  const drafts = listItems('localStorage', FOLDER).flatMap((key) => {
    const item = readItem('localStorage', key);
    const setup = toSetup(item?.setup);
    if (!setup) return [];
    const name = String(fieldOf(readFields(setup.text), 'name') || 'Untitled problem');
    return [{ id: key.slice(FOLDER.length), name, savedAt: Number(item?.savedAt) || 0, setup }];
  });
  return drafts.sort((a, b) => b.savedAt - a.savedAt);
}

/** What a tab shows at its address, kept for a reload. */
export interface Tab {
  readonly document: OpenDocument;
  /** The text that the scene shows, if the document's own is refused. */
  readonly lastGoodText?: string;
}

export function saveTab({ document, lastGoodText }: Tab, address: string): void {
  const { id, setup, galleryId, edited } = document;
  writeItem('sessionStorage', TAB_KEY, { address, id, setup, galleryId, edited, lastGoodText });
}

export function restoreTab(address: string): Tab | null {
  const item = readItem('sessionStorage', TAB_KEY);
  const setup = toSetup(item?.setup);
  if (!setup || item?.address !== address) return null;
  const [galleryId, lastGoodText] = [item.galleryId, item.lastGoodText].map((text) =>
    typeof text === 'string' ? text : undefined,
  );
  return { document: { id: String(item.id), setup, galleryId, edited: item.edited === true }, lastGoodText };
}
