import type { ReactElement, ReactNode } from 'react';
import type { Ray } from 'three';
import { composePoses, poseFrom, type Pose } from '../../engine/math/pose.ts';
import { vectorAt } from '../../engine/math/vector3.ts';
import { useHasSixAxes } from '../../store/robot/isPosing.ts';
import { dropTrial, pull, release, selectStop } from '../../store/robot/posing.ts';
import { selectedStop, useRobot } from '../../store/robot/state.ts';
import { useView } from '../../store/view/actions.ts';
import type { Stop } from '../../worker/robot/protocol.ts';
import { shiftOf } from '../handles/Gizmo.tsx';
import { Handle, type Drag } from '../handles/Handle.tsx';
import type { Viewport } from '../viewport.tsx';
import './handles.css';
import { SixAxes } from './SixAxes.tsx';

function inSentence({ name }: Stop): string {
  return (/\d/.test(name) ? '' : 'the ') + name.toLowerCase();
}

/** Drags a hand across the view. */
function freeDrag(stop: Stop, hand: Pose, grabbed: Ray): Drag {
  selectStop(stop.name);
  return {
    move(ray) {
      const shift = poseFrom(shiftOf(ray, grabbed, vectorAt(hand, 9)).toArray());
      pull({ type: 'hand', pose: composePoses(shift, hand), sight: ray.direction.toArray() });
    },
    end: release,
  };
}

/** A grip on the hand of each stop, and six axes round the selected one. */
export default function StopHandles({ viewport }: { viewport: Viewport }): ReactNode {
  const { rig, trial } = useRobot();
  const selected = useRobot(selectedStop);
  const hasSixAxes = useHasSixAxes();
  const obstacleHasGizmo = useView(({ obstacle }) => obstacle !== null);
  if (!rig || !selected) return null;
  const handOf = (stop: Stop): Pose => ((stop === selected && trial) || stop).hand;
  const grip = (stop: Stop): ReactElement => (
    <Handle
      key={stop.name}
      viewport={viewport}
      kind="end"
      label={`Move ${inSentence(stop)}`}
      at={vectorAt(handOf(stop), 9)}
      grab={(ray) => freeDrag(stop, handOf(stop), ray)}
      onClick={() => selectStop(stop.name)}
    />
  );
  return (
    <div className="stop-handles" onKeyDown={({ key }) => key === 'Escape' && dropTrial()}>
      {rig.stops.map(grip)}
      {hasSixAxes && !obstacleHasGizmo && (
        <SixAxes viewport={viewport} rig={rig} name={inSentence(selected)} hand={handOf(selected)} />
      )}
    </div>
  );
}
