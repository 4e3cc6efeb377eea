import type { ReactElement } from 'react';
import { redo, undo, useDocument } from '../store/document/document.ts';
import { openBlank } from '../store/document/open.ts';
import { toggleTheme, useTheme } from '../store/view/theme.ts';
import { openChosen } from './chosenFiles.ts';
import { Icon, IconButton } from './controls/Icon.tsx';
import { showDialog, useLayout } from './layout.ts';
import logo from './logo.svg';

function startBlank(): void {
  openBlank();
  useLayout.setState({ tab: 'Edit', editor: 'Form' });
}

export function Header(): ReactElement {
  const canUndo = useDocument(({ past }) => past.length > 0);
  const canRedo = useDocument(({ future }) => future.length > 0);
  const dark = useTheme(({ theme }) => theme === 'dark');
  return (
    <header className="header stack">
      <div className="row">
        <img src={logo} alt="" width={24} height={24} />
        <h1 className="grow">Atlas Planner</h1>
        <IconButton icon="undo" label="Undo" disabled={!canUndo} onClick={undo} />
        <IconButton icon="redo" label="Redo" disabled={!canRedo} onClick={redo} />
        <IconButton
          icon={dark ? 'sun' : 'moon'}
          label={dark ? 'Light theme' : 'Dark theme'}
          onClick={toggleTheme}
        />
        <IconButton icon="help" label="Help" onClick={() => showDialog('help')} />
      </div>
      <div className="row spread">
        <button onClick={() => showDialog('gallery')}>
          <Icon name="grid" />
          Gallery
        </button>
        <label className="button">
          <Icon name="folder" />
          Open problem
          <input type="file" className="unseen" multiple onChange={openChosen} />
        </label>
        <button aria-label="New problem" onClick={startBlank}>
          <Icon name="add" />
          New
        </button>
      </div>
    </header>
  );
}
