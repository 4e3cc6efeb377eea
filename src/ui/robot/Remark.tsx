import type { ReactElement } from 'react';
import { dropTrial } from '../../store/robot/posing.ts';
import { selectedStop, useRobot } from '../../store/robot/state.ts';
import './robot.css';

/** What became of the last move of a stop: the bodies that touch, or how far out of reach it was. */
export default function Remark(): ReactElement {
  const trial = useRobot((robot) => robot.trial);
  const name = useRobot((robot) => selectedStop(robot)?.name);
  const isStuck = useRobot((robot) => robot.trial?.verdict === 'blocked' && !robot.aim);
  return (
    <div aria-live="polite">
      {trial?.remark && (
        <div className={`remark card ${trial.verdict}`}>
          <p>{trial.remark}</p>
          {isStuck && (
            <p className="hint">
              {name} keeps its last free pose until you move it clear.{' '}
              <button className="link" onClick={dropTrial}>
                Go back to it
              </button>
            </p>
          )}
        </div>
      )}
    </div>
  );
}
