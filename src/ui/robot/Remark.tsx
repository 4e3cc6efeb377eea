import type { ReactElement, ReactNode } from 'react';
import { dropTrial, make } from '../../store/robot/posing.ts';
import { selectedStop, useRobot } from '../../store/robot/state.ts';
import { useRun } from '../../store/run/actions.ts';
import './robot.css';

/** Under a constraint, an arm may be unable to pass from one of its solutions to another. */
function OtherSolutions(): ReactNode {
  const hasFailed = useRun(({ result, pending }) => !pending && result?.status === 'timeout');
  const goal = useRobot(({ rig }) => (rig?.takesPlaces && rig.guides.length ? rig.stops.at(-1) : undefined));
  if (!hasFailed || goal?.given !== 'joints') return null;
  return (
    <p className="remark card">
      The constraints may cut the goal’s joint values off from the start.{' '}
      <button className="link" onClick={() => void make({ type: 'give', stop: goal.name, given: 'pose' })}>
        Reach the hand’s pose by any solution
      </button>
    </p>
  );
}

/** What became of the last move of a stop: the bodies that touch, or how far out of reach it was. */
export default function Remark(): ReactElement {
  const trial = useRobot((robot) => robot.trial);
  const name = useRobot((robot) => selectedStop(robot)?.name);
  const isStuck = useRobot((robot) => robot.trial?.verdict === 'blocked' && !robot.aim);
  return (
    <div aria-live="polite">
      <OtherSolutions />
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
