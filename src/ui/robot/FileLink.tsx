import type { ReactElement } from 'react';
import { openChosen } from '../chosenFiles.ts';
import './robot.css';

/** Opens the browser's dialog for some files or a whole folder, which are then taken as if dropped. */
export function FileLink({ folder, children }: { folder?: boolean; children: string }): ReactElement {
  return (
    <label className="link">
      {children}
      <input
        type="file"
        className="unseen"
        multiple
        onChange={openChosen}
        {...(folder && { webkitdirectory: '' })}
      />
    </label>
  );
}
