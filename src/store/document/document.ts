import { create } from 'zustand';
import type { Result } from '../../engine/run/result.ts';
import type { Edit } from '../../worker/protocol.ts';
import type { SharedView } from '../saved/link.ts';
import { looseAfter } from './loose.ts';
import { freshSetup, type Setup } from './setup.ts';
import { editFields, fieldOf, readFields } from './text.ts';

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
  /** The text's fields when it last was JSON. */
  readonly lastFields?: unknown;
  /** Set from a change of the equations until the loose fields have followed it. */
  readonly unfitted?: boolean;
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

export function reopen(document: OpenDocument): void {
  if (document.id !== useDocument.getState().present.id) commit(document);
}

/** Changes how the problem is planned, and leaves its text alone. */
export function tune(change: Partial<Omit<Setup, 'text'>>, gestureName?: string): void {
  const { present } = useDocument.getState();
  commit({ ...present, replay: undefined, setup: { ...present.setup, ...change } }, gestureName);
}

/** A planner field that was just typed into the text wins over the slider that overrode it. */
function standingOverrides({ planner, settings }: Setup, before: unknown, after: unknown): Partial<Setup> {
  const stands = (key: string): boolean => {
    const [was, is] = [before, after].map((fields) => fieldOf(fieldOf(fields, 'planner'), key.toLowerCase()));
    return is === undefined || is === was;
  };
  return {
    planner: stands('name') ? planner : undefined,
    settings: Object.fromEntries(Object.entries(settings).filter(([key]) => stands(key))),
  };
}

export function setText(text: string, gestureName?: string, patienceMs?: number): void {
  const { id, setup, unfitted, lastFields = readFields(setup.text) } = useDocument.getState().present;
  if (text === setup.text) return;
  const fields = readFields(text) ?? lastFields;
  const { loose, isReshaped } = looseAfter(setup.loose, lastFields, fields);
  const next = { ...setup, ...standingOverrides(setup, lastFields, fields), text, loose };
  const mustFollow = loose.length > 0 && (isReshaped || unfitted);
  commit(
    { id, setup: next, edited: true, lastFields: fields, unfitted: mustFollow },
    gestureName,
    patienceMs,
  );
}

/** Gives the problem other files, along with any edits that name them. */
export function setFiles(files: Setup['files'], edits: readonly Edit[] = []): void {
  const { id, setup } = useDocument.getState().present;
  commit({ id, edited: true, setup: { ...setup, files, text: editFields(setup.text, edits) } });
}

/** Completes the latest edit with the text that a worker has made of it. It is no undo step of its own. */
export function completeEdit(text: string): void {
  const { present } = useDocument.getState();
  const lastFields = readFields(text) ?? present.lastFields;
  useDocument.setState({
    present: { ...present, setup: { ...present.setup, text }, lastFields, unfitted: false },
  });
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
