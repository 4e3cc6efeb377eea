import type { ReactElement } from 'react';
import { fieldOf } from '../../store/document/text.ts';
import type { ProblemInfo } from '../../worker/protocol.ts';
import { useLayout } from '../layout.ts';
import MissingFiles from './MissingFiles.tsx';
import './robot.css';

/** These meshes are listed along with a way to add them. */
const MISSING = /meshes are missing/;
/** Expected of any robot, and so folded away. */
const SKIPPED = /^Not tested against each other/;

/** What to know about a robot's files, without pushing its sliders out of sight. */
export default function RobotNotes({ problem: { notes, file } }: { problem: ProblemInfo }): ReactElement {
  const args = Object.entries(fieldOf(file.robot, 'args') ?? {});
  const skipped = notes.filter((note) => SKIPPED.test(note));
  return (
    <>
      {args.length > 0 && (
        <p className="hint">
          Read with {args.map(([name, value]) => `${name}:=${String(value)}`).join(' ')}.{' '}
          <button className="link" onClick={() => useLayout.setState({ tab: 'Edit', editor: 'Form' })}>
            Change the arguments
          </button>
        </p>
      )}
      {notes
        .filter((note) => !MISSING.test(note) && !SKIPPED.test(note))
        .map((note) => (
          <p className="note" key={note}>
            {note}
          </p>
        ))}
      <MissingFiles />
      {skipped.length > 0 && (
        <details className="hint">
          <summary>Pairs of links that are not tested</summary>
          {skipped.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </details>
      )}
    </>
  );
}
