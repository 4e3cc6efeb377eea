import type { OpenDocument } from '../document/document.ts';
import { toSetup, type Setup } from '../document/setup.ts';
import { fieldOf, readFields } from '../document/text.ts';
import { toView } from './link.ts';
import { listItems, readItem, removeItem, writeItem } from './storage.ts';

/** An edited problem in browser storage. */
export interface Draft {
  readonly id: string;
  readonly name: string;
  readonly savedAt: number;
  readonly setup: Setup;
}

const FOLDER = 'draft/';
const TAB_KEY = 'tab';

/** The text that this tab last stored for each draft. */
const written = new Map<string, string>();

function textOf(item: Record<string, unknown> | null): string | undefined {
  return toSetup(item?.setup)?.text;
}

/** What another tab has written to the same draft stays, as a draft of its own. False if the browser refused. */
export function saveDraft({ id, setup }: OpenDocument): boolean {
  const theirs = readItem('localStorage', FOLDER + id);
  const isTheirs = theirs && ![setup.text, written.get(id)].includes(textOf(theirs));
  if (isTheirs && !writeItem('localStorage', `${FOLDER}${id}-${theirs.savedAt}`, theirs)) return false;
  const isSaved = writeItem('localStorage', FOLDER + id, { savedAt: Date.now(), setup });
  if (isSaved) written.set(id, setup.text);
  return isSaved;
}

/** For a document whose every edit has been undone. */
export function withdrawDraft(id: string): void {
  if (written.has(id) && written.get(id) === textOf(readItem('localStorage', FOLDER + id))) deleteDraft(id);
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
  const { id, setup, galleryId, edited, view } = document;
  writeItem('sessionStorage', TAB_KEY, { address, id, setup, galleryId, edited, view, lastGoodText });
}

export function restoreTab(address: string): Tab | null {
  const item = readItem('sessionStorage', TAB_KEY);
  const setup = toSetup(item?.setup);
  if (!setup || item?.address !== address) return null;
  const [galleryId, lastGoodText] = [item.galleryId, item.lastGoodText].map((text) =>
    typeof text === 'string' ? text : undefined,
  );
  const document = { id: String(item.id), setup, galleryId, edited: item.edited === true };
  return { document: { ...document, view: toView(item.view) }, lastGoodText };
}
