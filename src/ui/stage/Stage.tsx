import type { ReactElement } from 'react';
import { Scene } from '../../scene/Scene.tsx';
import { editFromScene } from '../../store/document/sceneEdits.ts';
import { Alerts } from './Alerts.tsx';
import { ChartDetails } from './ChartDetails.tsx';
import { Dock } from './Dock.tsx';
import { Legend } from './Legend.tsx';
import './stage.css';
import { Status } from './Status.tsx';
import { ViewControls } from './ViewControls.tsx';

export function Stage(): ReactElement {
  return (
    <main className="stage">
      <div className="viewport">
        <div className="scene-frame">
          <Scene onEdit={editFromScene} />
        </div>
        <div className="overlay">
          <div className="corner">
            <Status />
            <Alerts />
          </div>
          <div className="corner right">
            <ViewControls />
            <ChartDetails />
          </div>
          <Legend />
        </div>
      </div>
      <Dock />
    </main>
  );
}
