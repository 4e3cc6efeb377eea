import type { ReactElement, ReactNode } from 'react';
import { setFields } from '../../store/document/document.ts';
import { useIsPosing } from '../../store/robot/isPosing.ts';
import { make, nudge, selectStop } from '../../store/robot/posing.ts';
import { selectedStop, useRobot } from '../../store/robot/state.ts';
import type { Given, Rig, Stop } from '../../worker/robot/protocol.ts';
import { Select } from '../controls/Fields.tsx';
import { Icon } from '../controls/Icon.tsx';
import { Section } from '../controls/Section.tsx';
import { Tabs } from '../controls/Tabs.tsx';
import { useLayout } from '../layout.ts';
import { DialRow, HandNumbers } from './Dials.tsx';
import './robot.css';
import { AngleUnitSwitch } from './units.tsx';

const MOST_NAMED = 16;
const GIVEN: Record<Given, string> = {
  joints: 'These joint values',
  pose: 'The hand’s pose, by any solution',
  position: 'The hand’s position, turned any way',
  other: 'As the text says',
};

async function addVia({ stops }: Rig): Promise<void> {
  const count = stops.filter(({ kind }) => kind === 'via').length;
  if (await make({ type: 'add via' })) selectStop(`Via ${count + 1}`);
}

function StopActions({ rig, stop }: { rig: Rig; stop: Stop }): ReactElement {
  const fellows = rig.stops.filter(({ kind }) => kind === stop.kind).length;
  const remove = (): void => setFields([{ path: fellows > 1 ? stop.field : ['via'], value: undefined }]);
  return (
    <div className="row wrap links">
      <button className="link" onClick={() => nudge({ type: 'other solution' })}>
        <Icon name="shuffle" />
        Other solution
      </button>
      {rig.takesPlaces && (
        <button className="link" onClick={() => void addVia(rig)}>
          <Icon name="add" />
          Add via point
        </button>
      )}
      {(stop.kind === 'via' || fellows > 1) && (
        <button className="link" aria-label={`Remove ${stop.name}`} onClick={remove}>
          <Icon name="close" />
          Remove
        </button>
      )}
    </div>
  );
}

function NamedPoses({ names }: { names: readonly string[] }): ReactElement {
  return (
    <div className="row wrap links" role="group" aria-label="Named poses">
      <span className="hint">Go to</span>
      {names.slice(0, MOST_NAMED).map((name) => (
        <button key={name} className="link" onClick={() => nudge({ type: 'named pose', name })}>
          {name}
        </button>
      ))}
    </div>
  );
}

function StopControls({ rig, stop }: { rig: Rig; stop: Stop }): ReactElement {
  const posture = useRobot(({ trial }) => trial) ?? stop;
  const givens = (Object.keys(GIVEN) as Given[]).filter((given) => given !== 'other' || stop.given === given);
  return (
    <>
      <div className="dials">
        {rig.dials.map((dial) => (
          <DialRow key={dial.name} dial={dial} posture={posture} />
        ))}
      </div>
      {rig.namedPoses.length > 0 && <NamedPoses names={rig.namedPoses} />}
      <StopActions rig={rig} stop={stop} />
      <details>
        <summary>Hand: {rig.hands[0]}</summary>
        <div className="stack">
          <HandNumbers posture={posture} />
          <div className="slider choice">
            <span>Handle on</span>
            <Select
              label="Handle on"
              value={rig.hands[0]}
              options={rig.links.map((link) => ({ value: link, label: link }))}
              onChange={(link) => setFields([{ path: ['trace'], value: { link } }])}
            />
          </div>
          {stop.kind !== 'start' && rig.takesPlaces && (
            <div className="slider choice">
              <span>Must reach</span>
              <Select
                label="Must reach"
                value={stop.given}
                options={givens.map((value) => ({ value, label: GIVEN[value] }))}
                onChange={(given) => void make({ type: 'give', stop: stop.name, given })}
              />
            </div>
          )}
        </div>
      </details>
    </>
  );
}

/** The start, the via points and the goal of a mechanism, joint by joint. */
export default function PoseSection(): ReactNode {
  const rig = useRobot((robot) => robot.rig);
  const stop = useRobot(selectedStop);
  const isOpen = useIsPosing();
  if (!rig || !stop) return null;
  const actions = (
    <>
      {isOpen && <AngleUnitSwitch />}
      <button className="link" aria-expanded={isOpen} onClick={() => useRobot.setState({ posing: !isOpen })}>
        {isOpen ? 'Hide' : 'Show the joints'}
      </button>
    </>
  );
  return (
    <Section title="Poses" action={actions}>
      {isOpen && (
        <Tabs
          label="Poses"
          names={rig.stops.map(({ name }) => name)}
          chosen={stop.name}
          onChoose={selectStop}
          className="stack pose"
        >
          <StopControls rig={rig} stop={stop} />
        </Tabs>
      )}
      {rig.takesPlaces && (
        <div>
          <button className="link" onClick={() => useLayout.setState({ tab: 'Edit', editor: 'Form' })}>
            Constraints, obstacles and timing…
          </button>
        </div>
      )}
    </Section>
  );
}
