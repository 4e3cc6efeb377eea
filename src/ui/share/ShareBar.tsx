import type { ReactElement } from 'react';
import { confirmAction, reportFailure, useNotices } from '../../store/notices.ts';
import { makeLink } from '../../store/session.ts';
import { Icon } from '../controls/Icon.tsx';
import { showDialog } from '../layout.ts';
import { ExportButton } from './ExportButton.tsx';

async function copyLink(): Promise<void> {
  const link = await makeLink();
  try {
    await navigator.clipboard.writeText(link);
    confirmAction('The link is copied, and is in the address bar.');
  } catch {
    confirmAction('The link is in the address bar: copy it from there.');
  }
}

export function ShareBar(): ReactElement {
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
      <ExportButton />
      <button aria-label="More formats" title="More formats" onClick={() => showDialog('exports')}>
        More…
      </button>
    </div>
  );
}
