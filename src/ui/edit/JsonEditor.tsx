import { defaultKeymap } from '@codemirror/commands';
import { json } from '@codemirror/lang-json';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { lintGutter, setDiagnostics } from '@codemirror/lint';
import { Annotation, EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { useEffect, useRef, type ReactElement } from 'react';
import { setText, useDocument } from '../../store/document/document.ts';
import { useRun } from '../../store/run/actions.ts';

/** Marks a change that came from the document, which must not be written back to it. */
const fromDocument = Annotation.define<boolean>();

/** There is no history here: undo is the document's, shared with the form and the scene. */
const EXTENSIONS: Extension = [
  // Any carriage returns stay in the text, so that offsets agree with the engine's.
  EditorState.lineSeparator.of('\n'),
  lineNumbers(),
  lintGutter(),
  json(),
  bracketMatching(),
  indentOnInput(),
  keymap.of(defaultKeymap),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.propertyName, color: 'var(--accent)' },
      { tag: [tags.number, tags.bool, tags.null], color: 'var(--good)' },
    ]),
  ),
  EditorView.lineWrapping,
  EditorView.contentAttributes.of({ 'aria-label': 'Problem JSON', tabindex: '0' }),
  EditorView.updateListener.of(({ docChanged, transactions, state }) => {
    if (docChanged && !transactions.some((each) => each.annotation(fromDocument)))
      setText(state.doc.toString(), 'json');
  }),
];

/** Replaces only the part that differs, so that the scroll position stays and the cursor lands on the change. */
function follow(view: EditorView, text: string): void {
  const shown = view.state.doc.toString();
  if (shown === text) return;
  const shorter = Math.min(shown.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && shown[head] === text[head]) head++;
  while (head + tail < shorter && shown.at(-1 - tail) === text.at(-1 - tail)) tail++;
  view.dispatch({
    changes: { from: head, to: shown.length - tail, insert: text.slice(head, text.length - tail) },
    selection: { anchor: text.length - tail },
    annotations: fromDocument.of(true),
    scrollIntoView: view.hasFocus,
  });
}

export default function JsonEditor(): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);
  const fault = useRun((run) => run.error);

  useEffect(() => {
    const doc = useDocument.getState().present.setup.text;
    const view = new EditorView({ doc, extensions: EXTENSIONS, parent: host.current ?? undefined });
    const unsubscribe = useDocument.subscribe(({ present }) => follow(view, present.setup.text));
    editor.current = view;
    return () => {
      unsubscribe();
      view.destroy();
    };
  }, []);

  useEffect(() => {
    const view = editor.current;
    if (!view) return;
    const within = (offset: number): number => Math.min(offset, view.state.doc.length);
    const { offset = 0, length = 0 } = fault?.position ?? {};
    const marks = fault && { from: within(offset), to: within(offset + length), message: fault.message };
    view.dispatch(setDiagnostics(view.state, marks ? [{ ...marks, severity: 'error' }] : []));
  }, [fault]);

  const showFault = (): void => {
    const view = editor.current;
    const anchor = Math.min(fault?.position?.offset ?? 0, view?.state.doc.length ?? 0);
    view?.dispatch({ selection: { anchor }, scrollIntoView: true });
    view?.focus();
  };

  return (
    <>
      <div className="json-editor" ref={host} />
      {fault && (
        <p className="fault">
          {fault.message}{' '}
          {fault.position && (
            <button className="link" onClick={showFault}>
              Go to line {fault.position.line}
            </button>
          )}
        </p>
      )}
    </>
  );
}
