// The address bar and the browser's history. Each problem that is opened gets an entry, so Back leads to the one before.
import { reopen, type OpenDocument } from './document/document.ts';
import { listDrafts } from './saved/drafts.ts';
import { isRecord } from './saved/storage.ts';
import { useView } from './view/state.ts';

/** In an address's query, with or without a value. */
const PRESENT = 'present';

/** The documents that this tab has left, as they were left. */
const left = new Map<string, OpenDocument>();

/** The id of the document that the present entry of the history shows. */
export function entryId(): unknown {
  return isRecord(history.state) ? history.state.id : undefined;
}

export function asksToPresent(): boolean {
  return new URLSearchParams(location.search).has(PRESENT);
}

/** A query and a fragment, with the mark of the presentation mode put in or taken out. */
export function withPresenting(tail: string, isOn = useView.getState().presenting): string {
  const { search, hash } = new URL(tail, location.origin + location.pathname);
  const others = search
    .slice(1)
    .split('&')
    .filter((part) => part && part.split('=')[0] !== PRESENT);
  const query = [...others, ...(isOn ? [PRESENT] : [])].join('&');
  return (query && `?${query}`) + hash;
}

export function setAddress(tail = location.search + location.hash, id = entryId()): void {
  const marked = withPresenting(tail);
  if (location.search + location.hash !== marked || id !== entryId())
    history.replaceState({ id }, '', location.pathname + marked);
}

/** Shows nothing but the scene, or the whole page again. The address follows, so that a reload keeps it. */
export function present(presenting: boolean): void {
  useView.setState({ presenting });
  setAddress();
}

/** Keeps a document for Back. If the present entry is its own, the next document gets a new one. */
export function leave(document: OpenDocument): void {
  left.set(document.id, document);
  // The history of a frame is that of the page round it.
  if (entryId() === document.id && self === top) history.pushState(history.state, '');
}

/** Opens the document of the present entry again. False if only its address is left to go by. */
export function returnToEntry(): boolean {
  const id = String(entryId());
  const draft = location.search || location.hash ? undefined : listDrafts().find((each) => each.id === id);
  const document = left.get(id) ?? (draft && { id, setup: draft.setup, edited: true });
  if (document) reopen(document);
  return document !== undefined;
}
