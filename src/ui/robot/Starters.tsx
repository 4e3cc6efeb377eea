import type { ReactElement } from 'react';
import { openDocument } from '../../store/document/document.ts';
import { freshSetup } from '../../store/document/setup.ts';
import { formatJson } from '../../store/document/text.ts';
import { ARM, LINKAGE } from '../../store/robot/starters.ts';
import { useLayout } from '../layout.ts';
import { FileLink } from './FileLink.tsx';

function startFrom(problem: object): void {
  openDocument(freshSetup(`${formatJson(problem)}\n`));
  useLayout.setState({ tab: 'Plan' });
}

/** What else a new problem can be, offered until the sphere is edited. */
export function Starters(): ReactElement {
  return (
    <p className="row wrap links">
      Or start from
      <button className="link" onClick={() => startFrom(ARM)}>
        an arm
      </button>
      <button className="link" onClick={() => startFrom(LINKAGE)}>
        a linkage
      </button>
      <FileLink folder>a robot’s folder…</FileLink>
    </p>
  );
}
