import type { ReactElement, ReactNode } from 'react';
import { setFields } from '../../store/document/document.ts';
import { fieldOf } from '../../store/document/text.ts';
import { make } from '../../store/robot/posing.ts';
import { useRobot } from '../../store/robot/state.ts';
import type { Rig } from '../../worker/robot/protocol.ts';
import { Checkbox, Select } from '../controls/Fields.tsx';
import { Section } from '../controls/Section.tsx';
import type { Fields } from '../edit/formModel.ts';
import { FaultNote } from '../edit/inputs.tsx';
import { ConstraintsForm } from './ConstraintsForm.tsx';
import { FieldAmount } from './inputs.tsx';
import './robot.css';
import { RobotForm } from './RobotForm.tsx';
import { HeldForm, WorldForm } from './ShapesForm.tsx';

/** Gentle for an arm: in radians or the file's lengths, and seconds. */
const FIRST_TIMING = { velocity: 1, acceleration: 2, period: 0.01 };

function MovingJoints({ fields, rig }: { fields: Fields; rig: Rig }): ReactNode {
  const jointsOf = (dials: Rig['dials']): string[] => [...new Set(dials.flatMap(({ joint }) => joint ?? []))];
  const [all, moving] = [
    jointsOf(rig.dials),
    jointsOf(rig.dials.filter(({ variable }) => typeof variable === 'number')),
  ];
  const group = fieldOf(fields, 'move');
  const move = (joints: string | string[]): void => void make({ type: 'move', joints });
  return (
    <details className="section">
      <summary>
        Joints that move: {moving.length} of {all.length}
      </summary>
      <div className="stack">
        {rig.groups.length > 0 && (
          <Select
            label="Group of joints"
            value={typeof group === 'string' ? group : ''}
            options={['', ...rig.groups].map((value) => ({ value, label: value || 'Those ticked below' }))}
            onChange={(chosen) => move(chosen || moving)}
          />
        )}
        <div className="checks">
          {all.map((joint) => (
            <Checkbox
              key={joint}
              checked={moving.includes(joint)}
              onChange={(moves) =>
                move(all.filter((each) => (each === joint ? moves : moving.includes(each))))
              }
            >
              {joint}
            </Checkbox>
          ))}
        </div>
        <FaultNote path={['move']} />
      </div>
    </details>
  );
}

function TimingForm({ fields, rig }: { fields: Fields; rig: Rig | null }): ReactElement {
  const isTimed = fieldOf(fields, 'timing') !== undefined;
  const first = rig?.knowsSpeeds
    ? { acceleration: FIRST_TIMING.acceleration, period: FIRST_TIMING.period }
    : FIRST_TIMING;
  return (
    <Section title="Timing">
      <Checkbox
        checked={isTimed}
        help="The quickest motion along the path, within limits for each joint in radians or metres."
        onChange={(timed) => setFields([{ path: ['timing'], value: timed ? first : undefined }])}
      >
        Time the motion
      </Checkbox>
      {isTimed && (
        <div className="triples">
          <FieldAmount
            label="Velocity (/s)"
            fields={fields}
            path={['timing', 'velocity']}
            placeholder={rig?.knowsSpeeds ? 'the robot’s' : undefined}
          />
          <FieldAmount label="Acceleration (/s²)" fields={fields} path={['timing', 'acceleration']} />
          <FieldAmount label="Period (s)" fields={fields} path={['timing', 'period']} />
        </div>
      )}
      <FaultNote path={['timing']} />
    </Section>
  );
}

/** All of a mechanism's task but its poses, which the Plan tab and the scene have. */
export default function MechanismForm({ fields }: { fields: Fields }): ReactElement {
  const rig = useRobot((robot) => robot.rig);
  const hasRobot = fieldOf(fields, 'robot') !== undefined;
  if (hasRobot && fieldOf(fields, 'start') === undefined) return <RobotForm fields={fields} />;
  const hasDynamics = fieldOf(fields, 'dynamics') !== undefined;
  return (
    <>
      {hasRobot && <RobotForm fields={fields} />}
      {rig && !hasDynamics && <MovingJoints fields={fields} rig={rig} />}
      <ConstraintsForm fields={fields} rig={rig} />
      <WorldForm fields={fields} />
      {!hasDynamics && <HeldForm fields={fields} />}
      {!hasDynamics && <TimingForm fields={fields} rig={rig} />}
    </>
  );
}
