import { lazy, type ReactElement, type ReactNode } from 'react';
import './base.css';
import './controls/controls.css';
import './app.css';
import { Dialog } from './controls/Dialog.tsx';
import { OnDemand } from './controls/OnDemand.tsx';
import { DropZone } from './DropZone.tsx';
import { Header } from './Header.tsx';
import { showDialog, useLayout } from './layout.ts';
import { Panel } from './Panel.tsx';
import { useShortcuts } from './shortcuts.ts';
import { Stage } from './stage/Stage.tsx';

const DIALOGS = {
  gallery: { title: 'Gallery', width: 1040, Content: lazy(() => import('./gallery/Gallery.tsx')) },
  exports: { title: 'Export', width: 520, Content: lazy(() => import('./share/Exports.tsx')) },
  'why k': { title: 'Why k?', width: 600, Content: lazy(() => import('./learn/WhyK.tsx')) },
};

function OpenDialog(): ReactNode {
  const name = useLayout(({ dialog }) => dialog);
  if (!name) return null;
  const { Content, ...frame } = DIALOGS[name];
  return (
    <Dialog key={name} {...frame} onClose={() => showDialog(null)}>
      <OnDemand>
        <Content />
      </OnDemand>
    </Dialog>
  );
}

export function App(): ReactElement {
  const wide = useLayout(({ tab }) => tab !== 'Plan');
  useShortcuts();
  return (
    <div className={wide ? 'app wide' : 'app'}>
      <Header />
      <Panel />
      <Stage />
      <OpenDialog />
      <DropZone />
    </div>
  );
}
