import type { ReactElement } from 'react';
import type { FieldPath } from '../../engine/input/error.ts';
import { setFields } from '../../store/document/document.ts';
import { fieldOf } from '../../store/document/text.ts';
import { make } from '../../store/robot/posing.ts';
import { selectObstacle, useView } from '../../store/view/actions.ts';
import { HELD_JOINT, type Edit } from '../../worker/robot/protocol.ts';
import { useBusy } from '../controls/busy.ts';
import { Field, SelectField } from '../controls/Fields.tsx';
import { Icon } from '../controls/Icon.tsx';
import { Section } from '../controls/Section.tsx';
import { listOf, textOf, type Fields } from '../edit/formModel.ts';
import { FaultNote, RemoveButton, ValueInput } from '../edit/inputs.tsx';
import { PagedList } from '../edit/PagedList.tsx';
import { FileLink } from './FileLink.tsx';
import { FieldAmount, Triple, valueAt } from './inputs.tsx';
import { PLAIN, useAngleUnit, useLengthUnit } from './units.tsx';

const TYPES = ['box', 'sphere', 'cylinder', 'capsule'] as const;

interface ShapeProps {
  fields: Fields;
  path: FieldPath;
  owner: string;
}

/** The fields of a shape of a type, about as wide and tall as given. */
function sized(type: string, width: number, height = width): Fields {
  if (type === 'box') return { type, size: [width, width, height] };
  return { type, radius: width / 2, ...(type !== 'sphere' && { length: height }) };
}

function retype(shape: unknown, path: FieldPath, type: string): Edit[] {
  const [width, , height] = listOf(fieldOf(shape, 'size')).map(Number);
  const across = width || 2 * Number(fieldOf(shape, 'radius')) || 0.1;
  const made = sized(type, across, height || Number(fieldOf(shape, 'length')) || across);
  return ['type', 'size', 'radius', 'length'].map((key) => ({ path: [...path, key], value: made[key] }));
}

function ShapeNumbers({ fields, path, owner }: ShapeProps): ReactElement {
  const [angles, lengths] = [useAngleUnit(), useLengthUnit()];
  const shape = valueAt(fields, path);
  const type = textOf(fieldOf(shape, 'type'));
  const hasEnds = fieldOf(shape, 'from') !== undefined;
  const triple = (key: string, names: string[], unit = lengths): ReactElement => (
    <Triple {...{ fields, owner, names, unit }} path={[...path, key]} />
  );
  const amount = (key: string, placeholder?: string): ReactElement => (
    <FieldAmount
      {...{ fields, placeholder }}
      path={[...path, key]}
      label={`${owner}: ${key}`}
      caption={key}
      unit={key === 'scale' ? PLAIN : lengths}
    />
  );
  return (
    <>
      <div className="triples">
        {TYPES.some((known) => known === type) && !hasEnds && (
          <SelectField
            label="Shape"
            value={type}
            options={TYPES.map((value) => ({ value, label: value }))}
            onChange={(chosen) => setFields(retype(shape, path, chosen))}
          />
        )}
        {['sphere', 'cylinder', 'capsule'].includes(type) && amount('radius')}
        {['cylinder', 'capsule'].includes(type) && !hasEnds && amount('length')}
        {type === 'mesh' && amount('scale', '1')}
      </div>
      <div className="triples">
        {type === 'box' && triple('size', ['size x', 'size y', 'size z'])}
        {hasEnds && triple('from', ['from x', 'from y', 'from z'])}
        {hasEnds && triple('to', ['to x', 'to y', 'to z'])}
        {triple('xyz', ['x', 'y', 'z'])}
        {type !== 'sphere' && triple('rpy', ['roll', 'pitch', 'yaw'], angles)}
      </div>
    </>
  );
}

/** Its numbers are open while it has the gizmo in the scene, and the other way round. */
function Obstacle({ fields, index }: { fields: Fields; index: number }): ReactElement {
  const path = ['world', index];
  const shape = valueAt(fields, path);
  const owner = textOf(fieldOf(shape, 'name')) || `obstacle ${index + 1}`;
  const isSelected = useView(({ obstacle }) => obstacle?.join() === path.join());
  return (
    <div className="item boxed shape">
      <details open={isSelected}>
        <summary
          onClick={(event) => {
            event.preventDefault();
            selectObstacle(isSelected ? null : path);
          }}
        >
          {owner} <span className="hint">{textOf(fieldOf(shape, 'file') ?? fieldOf(shape, 'type'))}</span>
        </summary>
        {isSelected && (
          <div className="stack">
            <Field label="Name">
              <ValueInput
                label={`Name of obstacle ${index + 1}`}
                path={[...path, 'name']}
                value={fieldOf(shape, 'name')}
                prose
              />
            </Field>
            <ShapeNumbers {...{ fields, path, owner }} />
          </div>
        )}
      </details>
      <RemoveButton label={`Remove ${owner}`} edits={[{ path, value: undefined }]} />
      <FaultNote path={path} />
    </div>
  );
}

export function WorldForm({ fields }: { fields: Fields }): ReactElement {
  const world = listOf(fieldOf(fields, 'world'));
  const lengths = useLengthUnit();
  const spare = useView(({ stage }) => stage?.spareObstacle?.value);
  const add = (type: string): void => {
    const names = world.map((shape) => fieldOf(shape, 'name'));
    const name = [0, ...world].map((_, i) => `${type} ${i + 1}`).find((each) => !names.includes(each));
    const width = 2 * Number(fieldOf(spare, 'radius'));
    setFields([{ path: ['world', -1], value: { name, ...sized(type, width), xyz: fieldOf(spare, 'xyz') } }]);
    selectObstacle(['world', world.length]);
  };
  return (
    <Section title="Obstacles">
      <PagedList items={world}>{(_, i) => <Obstacle key={i} fields={fields} index={i} />}</PagedList>
      <div className="row wrap links">
        {TYPES.map((type) => (
          <button
            key={type}
            className="link"
            aria-label={`Add ${type}`}
            disabled={!spare}
            onClick={() => add(type)}
          >
            <Icon name="add" />
            {type}
          </button>
        ))}
        <FileLink>Add a mesh…</FileLink>
      </div>
      <div className="triples">
        <FieldAmount
          label="Margin"
          fields={fields}
          path={['collision', 'margin']}
          unit={lengths}
          placeholder="0"
        />
        <p className="hint beside">The least distance between the robot and the obstacles.</p>
      </div>
    </Section>
  );
}

/** Takes away a link, and whatever names it. */
function letGo(fields: Fields, link: string): Edit[] {
  const lists = [['links'], ['joints'], ['tasks'], ['loops'], ['points'], ['collision', 'skip']];
  const namesIt = (value: unknown): boolean => textOf(value).includes(JSON.stringify(link));
  const edits = lists.flatMap((path): Edit[] => {
    const entries = listOf(valueAt(fields, path));
    const doomed = entries.flatMap((entry, i) => (namesIt(entry) ? [[...path, i]] : []));
    const paths = doomed.length && doomed.length === entries.length ? [path] : doomed.reverse();
    return paths.map((each) => ({ path: each, value: undefined }));
  });
  return namesIt(fieldOf(fields, 'trace')) ? [...edits, { path: ['trace'], value: undefined }] : edits;
}

export function HeldForm({ fields }: { fields: Fields }): ReactElement {
  const [busy, hold] = useBusy(() => make({ type: 'hold' }));
  const grasp = listOf(fieldOf(fields, 'joints')).find((joint) => fieldOf(joint, 'name') === HELD_JOINT);
  const name = textOf(fieldOf(grasp, 'child'));
  const link = listOf(fieldOf(fields, 'links')).findIndex((each) => fieldOf(each, 'name') === name);
  return (
    <Section title="Held object">
      {link < 0 ? (
        <div>
          <button className="link" disabled={busy} onClick={hold}>
            <Icon name="add" />
            Put an object in the hand
          </button>
        </div>
      ) : (
        <div className="item boxed">
          <div className="row">
            <span className="grow">
              {name} <span className="hint">on {textOf(fieldOf(grasp, 'parent'))}</span>
            </span>
            <RemoveButton label={`Let go of ${name}`} edits={letGo(fields, name)} />
          </div>
          <ShapeNumbers fields={fields} path={['links', link, 'shapes', 0]} owner={name} />
          <FaultNote path={['links', link]} />
        </div>
      )}
    </Section>
  );
}
