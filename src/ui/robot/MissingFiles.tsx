import type { ReactNode } from 'react';
import { useFiles } from '../../store/files/state.ts';
import { plural } from '../format.ts';
import { FileLink } from './FileLink.tsx';

/** The files that the problem names and the page has not been given. */
export default function MissingFiles(): ReactNode {
  const missing = useFiles((files) => files.missing);
  if (!missing.length) return null;
  const isNeeded = missing.some(({ needed }) => needed);
  return (
    <details className="note" open={isNeeded}>
      <summary>
        Missing: {plural(missing.length, 'file')}
        {isNeeded || ', only for drawing'}
      </summary>
      <ul className="missing" tabIndex={0} aria-label="Missing files">
        {missing.map(({ reference }) => (
          <li key={reference}>{reference}</li>
        ))}
      </ul>
      <div className="row wrap links">
        Drop them on the page, or
        <FileLink>choose files…</FileLink>
        <FileLink folder>choose a folder…</FileLink>
      </div>
    </details>
  );
}
