import type { ReactNode } from 'react';
import { setFields, tune, undo, useDocument } from '../../store/document/document.ts';
import { dismissFailure, reportFailure, useNotices } from '../../store/notices.ts';
import { restart, useRun } from '../../store/run/actions.ts';
import { askHelper } from '../../worker/compare/helper.ts';
import { useLayout } from '../layout.ts';
import { inFormWords } from './inFormWords.ts';

/** These are no part of the problem's text. */
const PANEL_FIELDS = ['seed', 'timeLimit', 'iterations'];

function Action({ onClick, children }: { onClick: () => void; children: string }): ReactNode {
  return (
    <button className="link" onClick={onClick}>
      {children}
    </button>
  );
}

async function moveEnds(): Promise<void> {
  const currentText = (): string => useDocument.getState().present.setup.text;
  const text = currentText();
  const edits = await askHelper({ kind: 'fit', text });
  if (!edits.length)
    throw new Error('The start and the goal are each in a free place, so neither was moved.');
  if (currentText() === text) setFields(edits);
}

export function Alerts(): ReactNode {
  const error = useRun((run) => run.error);
  const crash = useRun((run) => run.crash);
  const failure = useNotices((notices) => notices.failure);
  const canUndo = useDocument(({ past }) => past.length > 0);
  const overridden = useDocument(({ present: { setup } }) =>
    Boolean(setup.planner ?? Object.keys(setup.settings).length),
  );
  const showsText = useLayout(({ tab, editor }) => tab === 'Edit' && editor === 'JSON');
  const showsForm = useLayout(({ tab, editor }) => tab === 'Edit' && editor === 'Form');
  if (!error && !crash && !failure) return null;
  return (
    <div className="alerts card" role="alert">
      {error && (
        <div>
          <p>{showsForm ? inFormWords(error) : error.message}</p>
          {(error.field[0] === 'start' || error.field[0] === 'goal') && (
            <Action onClick={() => moveEnds().catch(reportFailure)}>
              Move start and goal to free places nearby
            </Action>
          )}
          {overridden && error.field[0] === 'planner' && (
            <Action onClick={() => tune({ planner: undefined, settings: {} })}>
              Use the file’s own settings
            </Action>
          )}
          {!showsText && !PANEL_FIELDS.includes(String(error.field[0])) && (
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
