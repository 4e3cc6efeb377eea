import type { ReactNode } from 'react';
import { undo, useDocument } from '../../store/document.ts';
import { dismissFailure, useNotices } from '../../store/notices.ts';
import { restart, useRun } from '../../store/run.ts';
import { useLayout } from '../layout.ts';

function Action({ onClick, children }: { onClick: () => void; children: string }): ReactNode {
  return (
    <button className="link" onClick={onClick}>
      {children}
    </button>
  );
}

export function Alerts(): ReactNode {
  const error = useRun((run) => run.error);
  const crash = useRun((run) => run.crash);
  const failure = useNotices((notices) => notices.failure);
  const canUndo = useDocument(({ past }) => past.length > 0);
  const editing = useLayout(({ tab }) => tab === 'Edit');
  if (!error && !crash && !failure) return null;
  return (
    <div className="alerts card" role="alert">
      {error && (
        <div>
          <p>{error.message}</p>
          {!editing && (
            <Action onClick={() => useLayout.setState({ tab: 'Edit', editor: 'JSON' })}>Show the text</Action>
          )}
          {canUndo && <Action onClick={undo}>Take it back</Action>}
        </div>
      )}
      {crash && (
        <div>
          <p>The planner stopped working. Your problem is kept. {crash}</p>
          <Action onClick={restart}>Restart the planner</Action>
        </div>
      )}
      {failure && (
        <div>
          <p>{failure}</p>
          <Action onClick={dismissFailure}>Dismiss</Action>
        </div>
      )}
    </div>
  );
}
