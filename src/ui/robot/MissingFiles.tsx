import type { ReactNode } from 'react';
import { useFiles } from '../../store/files/state.ts';
import { plural } from '../format.ts';
import { FileLink } from './FileLink.tsx';

/** With its last slash. Empty for a lone file, which is named whole. */
function sharedFolder([first, ...others]: readonly string[]): string {
  const folders = [...first.matchAll(/\//g)].map(({ index }) => first.slice(0, index + 1));
  return (
    (others.length && folders.findLast((folder) => others.every((path) => path.startsWith(folder)))) || ''
  );
}

/** The files that the problem names and the page has not been given. */
export default function MissingFiles(): ReactNode {
  const missing = useFiles((files) => files.missing);
  if (!missing.length) return null;
  const isNeeded = missing.some(({ needed }) => needed);
  const folder = sharedFolder(missing.map(({ reference }) => reference));
  return (
    <details className="note" open={isNeeded}>
      <summary>
        Missing: {plural(missing.length, 'file')}
        {isNeeded || ', only for drawing'}
      </summary>
      {folder && <p className="missing">In {folder}</p>}
      <ul className="missing" tabIndex={0} aria-label="Missing files">
        {missing.map(({ reference }) => (
          <li key={reference}>{reference.slice(folder.length)}</li>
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
