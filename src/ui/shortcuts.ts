import { useEffect } from 'react';
import { present } from '../store/address.ts';
import { redo, undo } from '../store/document/document.ts';
import { pause, play, useRun } from '../store/run/actions.ts';
import { useView } from '../store/view/actions.ts';

function handle(event: KeyboardEvent): void {
  const target = event.target as Element;
  const key = event.key.toLowerCase();
  // What is typed in these places is no part of the document, so the browser's own undo applies.
  if (target.closest('dialog, [data-own-undo]')) return;
  if ((event.ctrlKey || event.metaKey) && !event.altKey && (key === 'z' || key === 'y')) {
    (key === 'y' || event.shiftKey ? redo : undo)();
  } else if (key === 'escape' && useView.getState().presenting && self === top) {
    present(false);
  } else if (key === ' ' && target.matches('body, canvas')) {
    (useRun.getState().phase === 'running' ? pause : play)();
  } else return;
  event.preventDefault();
}

export function useShortcuts(): void {
  useEffect(() => {
    addEventListener('keydown', handle);
    return () => removeEventListener('keydown', handle);
  }, []);
}
