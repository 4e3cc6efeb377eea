import type { ReactElement } from 'react';
import { resultToJson } from '../../engine/export/path.ts';
import { useOpening } from '../../store/document/open.ts';
import { confirmAction, reportFailure, useNotices } from '../../store/notices.ts';
import { useRun } from '../../store/run/actions.ts';
import { makeLink } from '../../store/session.ts';
import { Icon } from '../controls/Icon.tsx';
import { showDialog } from '../layout.ts';
import { download, finalResult } from './files.ts';

async function copyLink(): Promise<void> {
  const link = await makeLink();
  try {
    await navigator.clipboard.writeText(link);
    confirmAction('The link is copied, and is in the address bar.');
  } catch {
    confirmAction('The link is in the address bar: copy it from there.');
  }
}

async function exportResult(): Promise<void> {
  download('-path.json', resultToJson(await finalResult()));
}

export function ShareBar(): ReactElement {
  const exportable = useRun(({ pending, path, result }) => !pending && (path ?? result) !== null);
  const opening = useOpening();
  const confirmation = useNotices((notices) => notices.confirmation);
  return (
    <div className="share-bar row spread">
      <p className="confirmation" aria-live="polite">
        {confirmation}
      </p>
      <button onClick={() => copyLink().catch(reportFailure)}>
        <Icon name="link" />
        Copy link
      </button>
      <button disabled={!exportable || opening} onClick={() => exportResult().catch(reportFailure)}>
        <Icon name="download" />
        Export path JSON
      </button>
      <button aria-label="More formats" title="More formats" onClick={() => showDialog('exports')}>
        More…
      </button>
    </div>
  );
}
