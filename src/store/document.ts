import { create } from 'zustand';
import type { Result } from '../engine/run/result.ts';
import type { Edit } from '../worker/protocol.ts';
import type { SharedView } from './link.ts';
import { editFields, fieldOf, readFields } from './problemText.ts';
import { freshSetup, type Setup } from './setup.ts';

/** What the user has open. */
export interface OpenDocument {
  /** Names its draft in browser storage. */
  readonly id: string;
  readonly setup: Setup;
  /** Set while the text is still that of a gallery entry. */
  readonly galleryId?: string;
  /** Whether the text holds work that exists nowhere else. */
  readonly edited: boolean;
  /** An opened result, which is shown in place of planning until something changes. */
  readonly replay?: Result;
  /** The view that it opens with. */
  readonly view?: SharedView;
}

interface History {
  readonly past: readonly OpenDocument[];
  readonly present: OpenDocument;
  readonly future: readonly OpenDocument[];
}

const UNDO_STEPS = 200;

/** A pause this long in typing or sliding begins a new undo step. */
const PAUSE_MS = 1000;

/** The document before anything is opened. */
export const NOTHING: OpenDocument = { id: '', setup: freshSetup(''), edited: false };

export const useDocument = create<History>(() => ({ past: [], present: NOTHING, future: [] }));

/** Changes that belong to one gesture make one undo step. */
let gesture: { readonly name: string; readonly until: number } | null = null;

function commit(next: OpenDocument, gestureName?: string, patienceMs = PAUSE_MS): void {
  const { past, present } = useDocument.getState();
  const continues = gesture !== null && gesture.name === gestureName && Date.now() < gesture.until;
  gesture = gestureName ? { name: gestureName, until: Date.now() + patienceMs } : null;
  useDocument.setState({
    past: continues || present === NOTHING ? past : [...past, present].slice(-UNDO_STEPS),
    present: next,
    future: [],
  });
}

export function openDocument(setup: Setup, origin: Partial<Omit<OpenDocument, 'setup'>> = {}): void {
  const id = Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
  commit({ id, edited: false, ...origin, setup });
}

/** Changes how the problem is planned, and leaves its text alone. */
export function tune(change: Partial<Omit<Setup, 'text'>>, gestureName?: string): void {
  const { present } = useDocument.getState();
  commit({ ...present, replay: undefined, setup: { ...present.setup, ...change } }, gestureName);
}

/** A planner field that was just typed into the text wins over the slider that overrode it. */
function withText(setup: Setup, text: string): Setup {
  const [before, after] = [setup.text, text].map((each) => fieldOf(readFields(each), 'planner'));
  const stands = (key: string): boolean => {
    const typed = fieldOf(after, key.toLowerCase());
    return typed === undefined || typed === fieldOf(before, key.toLowerCase());
  };
  const settings = Object.fromEntries(Object.entries(setup.settings).filter(([key]) => stands(key)));
  return { ...setup, text, settings, planner: stands('name') ? setup.planner : undefined };
}

export function setText(text: string, gestureName?: string, patienceMs?: number): void {
  const { id, setup } = useDocument.getState().present;
  if (text !== setup.text)
    commit({ id, setup: withText(setup, text), edited: true }, gestureName, patienceMs);
}

export function setFields(edits: readonly Edit[], gestureName?: string): void {
  setText(editFields(useDocument.getState().present.setup.text, edits), gestureName);
}

/** A drag in the scene is one undo step, however long the pointer rests. */
export function dragFields(edits: readonly Edit[], done: boolean): void {
  setText(editFields(useDocument.getState().present.setup.text, edits), 'drag', Infinity);
  if (done) gesture = null;
}

export function undo(): void {
  const { past, present, future } = useDocument.getState();
  const previous = past.at(-1);
  gesture = null;
  if (previous)
    useDocument.setState({ past: past.slice(0, -1), present: previous, future: [present, ...future] });
}

export function redo(): void {
  const { past, present, future } = useDocument.getState();
  gesture = null;
  if (future.length)
    useDocument.setState({ past: [...past, present], present: future[0], future: future.slice(1) });
}
