// Keeps a surface on show while its equations are typed.
import { askHelper } from '../../worker/compare/helper.ts';
import { requestRun, useRun } from '../run/actions.ts';
import { useView } from '../view/state.ts';
import { completeEdit, useDocument, type OpenDocument } from './document.ts';
import { editFields } from './text.ts';

let isFitting = false;

const current = (): OpenDocument => useDocument.getState().present;

/** Moves the loose fields after each change of the equations, one change at a time, the latest last. */
export async function fitLooseFields(): Promise<void> {
  if (isFitting) return;
  isFitting = true;
  try {
    for (let document = current(); document.unfitted; document = current()) {
      const { setup } = document;
      // If the helper fails, the planner still says what is wrong with the ends.
      const edits = await askHelper({ kind: 'follow', text: setup.text, loose: setup.loose ?? [] }).catch(
        () => null,
      );
      const text = editFields(setup.text, edits ?? []);
      if (current() === document) completeEdit(text);
      // A slider has moved on, but this is nearer to it than what is shown.
      else if (current().unfitted && useView.getState().dragging) requestRun({ ...setup, text });
    }
  } finally {
    isFitting = false;
  }
}

/** Draws the surface of a text whose ends are refused, in place of the last version that worked. */
export async function previewSurface(): Promise<void> {
  const { error } = useRun.getState();
  const job = { kind: 'preview', text: current().setup.text, view: useView.getState().choice } as const;
  const preview = await askHelper(job).catch(() => null);
  if (useRun.getState().error === error) useView.setState({ preview });
}
