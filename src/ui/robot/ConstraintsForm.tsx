import { useState, type ReactElement } from 'react';
import type { FieldPath } from '../../engine/input/error.ts';
import { setFields } from '../../store/document/document.ts';
import { fieldOf } from '../../store/document/text.ts';
import { make } from '../../store/robot/posing.ts';
import { useRun } from '../../store/run/actions.ts';
import { HELD_JOINT, type Edit, type Rig, type Template } from '../../worker/robot/protocol.ts';
import { useBusy } from '../controls/busy.ts';
import { SelectField } from '../controls/Fields.tsx';
import { Section } from '../controls/Section.tsx';
import { entriesOf, listOf, textOf, type Fields } from '../edit/formModel.ts';
import { FaultNote, RemoveButton } from '../edit/inputs.tsx';
import { Amount, Triple, valueAt } from './inputs.tsx';
import { AngleUnitSwitch, useAngleUnit, useLengthUnit } from './units.tsx';

const TEMPLATES: Record<Template, { label: string; help: string }> = {
  upright: { label: 'Keep upright', help: 'It may move, and turn about the vertical, but hardly tilt.' },
  plane: { label: 'Stay on a plane', help: 'It stays at the height that it has at the start.' },
  line: { label: 'Follow a line', help: 'It goes straight from its start to its goal.' },
  'both hands': { label: 'Hold with both hands', help: 'The two keep the grip that they have at the start.' },
};
const AXES = ['x', 'y', 'z'];
const ANGLES = ['roll', 'pitch', 'yaw'];

/** Undefined frees a coordinate, 0 holds it exactly, and any other number is a half-width. */
function setTolerance(entry: unknown, path: FieldPath, name: string, width: number | undefined): Edit[] {
  const names = name === 'tilt' ? ['roll', 'pitch'] : [name];
  const kept = listOf(fieldOf(entry, 'free')).filter((each) => !names.includes(textOf(each)));
  const free = width === undefined ? [...kept, ...names] : kept;
  const others = entriesOf(fieldOf(entry, 'within')).filter(([key]) => key !== name);
  const within = width ? [...others, [name, width]] : others;
  return [
    { path: [...path, 'free'], value: free.length ? free : undefined },
    { path: [...path, 'within'], value: within.length ? Object.fromEntries(within) : undefined },
  ];
}

function Constraint({ fields, path }: { fields: Fields; path: FieldPath }): ReactElement {
  const [angles, lengths] = [useAngleUnit(), useLengthUnit()];
  const entry = valueAt(fields, path);
  const read = useRun(({ problem }) => valueAt(problem?.file, [...path, 'within']));
  const sites = path[0] === 'tasks' ? [entry] : [fieldOf(entry, 'from'), fieldOf(entry, 'to')];
  const links = sites.map((site) => textOf(fieldOf(site, 'link'))).join(' and ');
  const owner =
    textOf(fieldOf(entry, 'name')) || `${path[0] === 'tasks' ? 'task' : 'loop'} ${Number(path[1]) + 1}`;
  const free = listOf(fieldOf(entry, 'free'));
  const widthOf = (name: string): unknown =>
    valueAt(entry, ['within', name]) ?? (free.includes(name === 'tilt' ? 'roll' : name) ? undefined : 0);
  // Roll and pitch that are both free or both held are better thought of as one tilt.
  const isCone = widthOf('roll') === widthOf('pitch') && !widthOf('roll');
  const set = (name: string, width?: number): void =>
    setFields(setTolerance(entry, path, name, width), `${path} ${name}`);
  const target = fieldOf(entry, 'target');
  const isPlaced = AXES.some((axis) => widthOf(axis) !== undefined);
  return (
    <div className="item boxed" role="group" aria-label={owner}>
      <div className="row">
        <span className="grow">
          {owner} <span className="hint">{links}</span>
        </span>
        <RemoveButton label={`Remove ${owner}`} edits={[{ path, value: undefined }]} />
      </div>
      <div className="triples">
        {[...AXES, ...(isCone ? ['tilt', 'yaw'] : ANGLES)].map((name) => (
          <Amount
            key={name}
            label={`${owner}: tolerance in ${name}`}
            caption={`${name} ±`}
            unit={AXES.includes(name) ? lengths : angles}
            value={widthOf(name)}
            read={fieldOf(read, name)}
            placeholder="free"
            onChange={(width) => set(name, width)}
            onClear={() => set(name)}
          />
        ))}
      </div>
      {path[0] === 'tasks' && !Array.isArray(target) && (
        <details>
          <summary>Target frame</summary>
          <div className="triples">
            {isPlaced && (
              <Triple {...{ fields, owner }} path={[...path, 'target', 'xyz']} names={AXES} unit={lengths} />
            )}
            <Triple {...{ fields, owner }} path={[...path, 'target', 'rpy']} names={ANGLES} unit={angles} />
          </div>
        </details>
      )}
      <FaultNote path={path} />
    </div>
  );
}

function NewConstraint({ fields, rig }: { fields: Fields; rig: Rig }): ReactElement {
  const [template, setTemplate] = useState<Template>('upright');
  const [chosen, setChosen] = useState<readonly (string | undefined)[]>([undefined, undefined]);
  const grasp = listOf(fieldOf(fields, 'joints')).find((joint) => fieldOf(joint, 'name') === HELD_JOINT);
  const usual = [(template === 'upright' && textOf(fieldOf(grasp, 'child'))) || rig.hands[0], rig.hands[1]];
  const [first, second] = usual.map((link, i) => rig.links.find((each) => each === chosen[i]) ?? link);
  const options = rig.links.map((link) => ({ value: link, label: link }));
  const [busy, add] = useBusy(() => make({ type: 'constrain', template, links: [first, second] }));
  return (
    <div className="field">
      <div className="row ends">
        <SelectField
          label="Template"
          value={template}
          options={(Object.keys(TEMPLATES) as Template[]).map((value) => ({
            value,
            label: TEMPLATES[value].label,
          }))}
          onChange={setTemplate}
        />
        <SelectField
          label="Link"
          value={first}
          options={options}
          onChange={(link) => setChosen(chosen.with(0, link))}
        />
        {template === 'both hands' && (
          <SelectField
            label="Other link"
            value={second}
            options={options}
            onChange={(link) => setChosen(chosen.with(1, link))}
          />
        )}
        <button aria-label="Add constraint" aria-busy={busy} onClick={add}>
          {busy ? 'Adding…' : 'Add'}
        </button>
      </div>
      <p className="hint">{TEMPLATES[template].help} Poses that do not fit are moved.</p>
    </div>
  );
}

export function ConstraintsForm({ fields, rig }: { fields: Fields; rig: Rig | null }): ReactElement {
  const paths = ['tasks', 'loops'].flatMap((key) => listOf(fieldOf(fields, key)).map((_, i) => [key, i]));
  return (
    <Section title="Constraints" action={<AngleUnitSwitch />}>
      {paths.map((path) => (
        <Constraint key={path.join()} fields={fields} path={path} />
      ))}
      {rig?.takesPlaces && <NewConstraint fields={fields} rig={rig} />}
    </Section>
  );
}
