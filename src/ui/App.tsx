import { lazy, type ReactElement, type ReactNode } from 'react';
import './base.css';
import './controls/controls.css';
import './app.css';
import { useView } from '../store/view/actions.ts';
import { Dialog } from './controls/Dialog.tsx';
import { OnDemand } from './controls/OnDemand.tsx';
import { DropZone } from './DropZone.tsx';
import { Header } from './Header.tsx';
import { showDialog, useLayout } from './layout.ts';
import { Panel } from './Panel.tsx';
import { useShortcuts } from './shortcuts.ts';
import { Stage } from './stage/Stage.tsx';
import { useVisibleTop } from './visibleTop.ts';

const ComparePlots = lazy(() => import('./compare/ComparePlots.tsx'));

const DIALOGS = {
  gallery: { title: 'Gallery', width: 1040, Content: lazy(() => import('./gallery/Gallery.tsx')) },
  exports: { title: 'Export', width: 520, Content: lazy(() => import('./share/Exports.tsx')) },
  why: { title: '', width: 600, Content: lazy(() => import('./learn/Why.tsx')) },
  help: { title: 'Help', width: 560, Content: lazy(() => import('./learn/Help.tsx')) },
  figure: { title: 'Figure or video', width: 600, Content: lazy(() => import('./figures/FigureDialog.tsx')) },
};

function OpenDialog(): ReactNode {
  const name = useLayout(({ dialog }) => dialog);
  const question = useLayout((layout) => layout.question);
  if (!name) return null;
  const { Content, ...frame } = DIALOGS[name];
  return (
    <Dialog key={name} {...frame} title={frame.title || question} onClose={() => showDialog(null)}>
      <OnDemand>
        <Content />
      </OnDemand>
    </Dialog>
  );
}

export function App(): ReactElement {
  const tab = useLayout((layout) => layout.tab);
  const presenting = useView((view) => view.presenting);
  useShortcuts();
  useVisibleTop();
  return (
    <div className={presenting ? 'app presenting' : tab === 'Plan' ? 'app' : 'app wide'}>
      <Header />
      <Panel />
      <Stage />
      {tab === 'Compare' && !presenting && (
        <OnDemand fallback={null}>
          <ComparePlots />
        </OnDemand>
      )}
      <OpenDialog />
      <DropZone />
    </div>
  );
}
