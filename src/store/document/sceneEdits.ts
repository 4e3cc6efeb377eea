import type { Edit } from '../../worker/protocol.ts';
import { reportFailure } from '../notices.ts';
import { useRun } from '../run/actions.ts';
import { dragFields, useDocument } from './document.ts';

const STALE =
  'The scene shows the last version that worked, so it cannot change the text. Mend the text, or take the edit back.';

/** The text after the last drag. It has the shown problem's obstacles and ends in the same places, refused or not. */
let dragged: string | null = null;

function currentText(): string {
  return useDocument.getState().present.setup.text;
}

/** Writes a change made in the scene into the text, unless the text has since gone its own way. */
export function editFromScene(edits: readonly Edit[], done: boolean): void {
  const isInStep = [useRun.getState().text, dragged].includes(currentText());
  if (!isInStep && edits.length) return reportFailure(STALE);
  dragFields(edits, done);
  if (isInStep) dragged = edits.some(({ value }) => value === undefined) ? null : currentText();
}
