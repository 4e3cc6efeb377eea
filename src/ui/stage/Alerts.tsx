import { lazy, Suspense, type ReactNode } from 'react';
import { setFields, tune, undo, useDocument } from '../../store/document/document.ts';
import { useFiles } from '../../store/files/state.ts';
import { dismissFailure, reportFailure, useNotices } from '../../store/notices.ts';
import { useRobot } from '../../store/robot/state.ts';
import { restart, useRun } from '../../store/run/actions.ts';
import { askHelper } from '../../worker/compare/helper.ts';
import type { InputFault } from '../../worker/protocol.ts';
import { useLayout } from '../layout.ts';
import { inFormWords } from './inFormWords.ts';

/** These are no part of the problem's text. */
const PANEL_FIELDS = ['seed', 'timeLimit', 'iterations'];

const Remark = lazy(() => import('../robot/Remark.tsx'));
const MissingFiles = lazy(() => import('../robot/MissingFiles.tsx'));

/** In place of the command line's advice, which is to say in the text where they are. */
const LACKS_FILES = 'The problem needs files that did not come with it.';
const isAboutFiles = ({ reason }: InputFault): boolean => reason.includes('cannot find');

const isPlace = ({ field }: InputFault): boolean => field[0] === 'goals' || field[0] === 'via';

function Action({ onClick, children }: { onClick: () => void; children: string }): ReactNode {
  return (
    <button className="link" onClick={onClick}>
      {children}
    </button>
  );
}

/** Whether the scene shows an earlier state of the same mechanism, whose poses can be moved to fit. */
function canRefit(): boolean {
  const { past, present } = useDocument.getState();
  const { text } = useRun.getState();
  return (
    useRobot.getState().rig !== null && past.some(({ id, setup }) => id === present.id && setup.text === text)
  );
}

async function moveEnds(): Promise<void> {
  if (canRefit()) return void (await (await import('../../store/robot/posing.ts')).make({ type: 'refit' }));
  const currentText = (): string => useDocument.getState().present.setup.text;
  const text = currentText();
  const edits = await askHelper({ kind: 'fit', text });
  if (!edits.length)
    throw new Error('The start and the goal are each in a free place, so neither was moved.');
  if (currentText() === text) setFields(edits);
}

function Faults(): ReactNode {
  const error = useRun((run) => run.error);
  const crash = useRun((run) => run.crash);
  const failure = useNotices((notices) => notices.failure);
  const lacksFiles = useFiles(({ missing }) => missing.some(({ needed }) => needed));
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
          <p>
            {lacksFiles && isAboutFiles(error) ? LACKS_FILES : showsForm ? inFormWords(error) : error.message}
          </p>
          <Suspense>{lacksFiles && <MissingFiles />}</Suspense>
          {(error.field[0] === 'start' || error.field[0] === 'goal' || (isPlace(error) && canRefit())) && (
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

export function Alerts(): ReactNode {
  const isMechanism = useRobot(({ rig }) => rig !== null);
  return (
    <>
      <Faults />
      <Suspense>{isMechanism && <Remark />}</Suspense>
    </>
  );
}
