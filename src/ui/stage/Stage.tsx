import { lazy, type ReactElement, type ReactNode } from 'react';
import { Scene } from '../../scene/Scene.tsx';
import { present } from '../../store/address.ts';
import { editFromScene } from '../../store/document/sceneEdits.ts';
import { useView } from '../../store/view/actions.ts';
import { IconButton } from '../controls/Icon.tsx';
import { OnDemand } from '../controls/OnDemand.tsx';
import { useLayout } from '../layout.ts';
import { Alerts } from './Alerts.tsx';
import { Dock } from './Dock.tsx';
import { Legend } from './Legend.tsx';
import './stage.css';
import { Status } from './Status.tsx';
import { ViewControls } from './ViewControls.tsx';

const ChartDetails = lazy(() => import('./ChartDetails.tsx'));
const Rivals = lazy(() => import('../split/Rivals.tsx'));
const StateSpace = lazy(() => import('../split/StateSpace.tsx'));
const LESSONS = {
  tour: lazy(() => import('../learn/Tour.tsx')),
  moves: lazy(() => import('../learn/Moves.tsx')),
};

function SecondPane(): ReactNode {
  const rival = useView((view) => view.rival);
  const isPaired = useView(({ stage }) => stage?.isPaired);
  return rival ? <Rivals rival={rival} /> : isPaired && <StateSpace />;
}

/** Under the scene, where it covers nothing. */
function Strip(): ReactNode {
  const lesson = useLayout((layout) => layout.lesson);
  const chart = useView((view) => view.chart);
  const Lesson = lesson && LESSONS[lesson];
  return Lesson ? <Lesson /> : chart && <ChartDetails chart={chart} />;
}

export function Stage(): ReactElement {
  const canLeave = useView(({ presenting }) => presenting && self === top);
  return (
    <main className="stage">
      <div className="viewport">
        <div className="scene-frame">
          <div className="pane">
            <Scene onEdit={editFromScene} />
          </div>
          <OnDemand fallback={null}>
            <SecondPane />
          </OnDemand>
        </div>
        <div className="overlay">
          <div className="corner">
            <Status />
            <Alerts />
          </div>
          <div className="corner right">
            <ViewControls />
            {canLeave && (
              <IconButton icon="close" label="Leave the presentation" onClick={() => present(false)} />
            )}
          </div>
        </div>
      </div>
      <OnDemand fallback={null}>
        <Strip />
      </OnDemand>
      <Legend />
      <Dock />
    </main>
  );
}
