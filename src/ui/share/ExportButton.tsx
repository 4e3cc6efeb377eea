import { useState, type ReactElement } from 'react';
import { resultToJson } from '../../engine/export/path.ts';
import { useDocument } from '../../store/document/document.ts';
import { useOpening } from '../../store/document/open.ts';
import { reportFailure } from '../../store/notices.ts';
import { useRun } from '../../store/run/actions.ts';
import { runReaches } from '../../store/run/reaches.ts';
import { useBusy } from '../controls/busy.ts';
import { Icon } from '../controls/Icon.tsx';
import { download, finalResult, isExportable } from './files.ts';

/** Waits for the run, and gives up if another problem is opened meanwhile. */
async function exportResult(id: string): Promise<void> {
  const isLeft = (): boolean => useDocument.getState().present.id !== id;
  await runReaches((run) => isExportable(run) || isLeft());
  if (!isLeft()) download('-path.json', resultToJson(await finalResult()));
}

/**
 * Stays enabled from a problem's first result on. The page plans again by itself, as after a gesture, and a button
 * that was disabled for that moment would lose a click.
 */
export function ExportButton(): ReactElement {
  const id = useDocument(({ present }) => present.id);
  const isReady = useRun(isExportable);
  const isOpening = useOpening();
  const [enabledFor, setEnabledFor] = useState<string | null>(null);
  const [isWaiting, save] = useBusy(() => exportResult(id).catch(reportFailure));
  if (isReady && enabledFor !== id) setEnabledFor(id);
  return (
    <button disabled={enabledFor !== id || isOpening} aria-busy={isWaiting} onClick={save}>
      <Icon name={isWaiting ? 'hourglass' : 'download'} />
      Export path JSON
    </button>
  );
}
