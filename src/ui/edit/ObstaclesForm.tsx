import type { ReactElement } from 'react';
import type { FieldPath } from '../../engine/input/error.ts';
import { setFields } from '../../store/document/document.ts';
import { fieldOf } from '../../store/document/text.ts';
import { useView } from '../../store/view/actions.ts';
import { Select } from '../controls/Fields.tsx';
import { Section } from '../controls/Section.tsx';
import { entriesOf, listOf, middleSpan, textOf, variableNames, type Fields } from './formModel.ts';
import { AddButton, FaultNote, Formula, RemoveButton, ValueInput } from './inputs.tsx';
import { PagedList } from './PagedList.tsx';

interface BoxProps {
  fields: Fields;
  path: FieldPath;
  box: unknown;
}

function BoxSides({ fields, path, box }: BoxProps): ReactElement {
  const sides = entriesOf(box);
  const unbounded = variableNames(fields).filter((name) => !sides.some(([side]) => side === name));
  const options = [
    { value: '', label: 'Bound another variable…' },
    ...unbounded.map((name) => ({ value: name, label: name })),
  ];
  const bound = (name: string): void =>
    setFields([{ path: [...path, name], value: middleSpan(fields, name) }]);
  return (
    <>
      {sides.map(([name, span]) => (
        <div className="row" key={name}>
          <span className="side-name">{name}</span>
          <ValueInput label={`${name} from`} path={[...path, name, 0]} value={listOf(span)[0]} numeric />
          <span className="hint">to</span>
          <ValueInput label={`${name} to`} path={[...path, name, 1]} value={listOf(span)[1]} numeric />
          <RemoveButton
            label={`Leave ${name} unbounded`}
            edits={[{ path: [...path, name], value: undefined }]}
          />
        </div>
      ))}
      {unbounded.length > 0 && (
        <Select label="Bound another variable" value="" options={options} onChange={bound} />
      )}
    </>
  );
}

function Obstacle({
  fields,
  index,
  obstacle,
}: {
  fields: Fields;
  index: number;
  obstacle: unknown;
}): ReactElement {
  const path = ['obstacles', index];
  const [box, where] = [
    fieldOf(obstacle, 'box'),
    typeof obstacle === 'string' ? obstacle : fieldOf(obstacle, 'where'),
  ];
  const title = `Obstacle ${index + 1}`;
  return (
    <div className="item boxed" role="group" aria-label={title}>
      <div className="row">
        <span className="grow">
          {title} <span className="hint">{box === undefined ? 'blocks where this holds' : 'is a box'}</span>
        </span>
        <RemoveButton label={`Remove obstacle ${index + 1}`} edits={[{ path, value: undefined }]} />
      </div>
      {box === undefined ? (
        <>
          <ValueInput
            label={`Condition of obstacle ${index + 1}`}
            path={[...path, 'where']}
            value={where}
            placeholder="x^2 + y^2 < 0.25 and z > 0"
          />
          <Formula text={textOf(where)} />
        </>
      ) : (
        <BoxSides fields={fields} path={[...path, 'box']} box={box} />
      )}
      <FaultNote path={path} />
    </div>
  );
}

export function ObstaclesForm({ fields }: { fields: Fields }): ReactElement {
  const obstacles = listOf(fieldOf(fields, 'obstacles'));
  const spare = useView(({ stage }) => stage?.spareObstacle?.value);
  const sides = variableNames(fields)
    .slice(0, 3)
    .map((name) => [name, middleSpan(fields, name)]);
  const box = fieldOf(spare, 'box') ? spare : { box: Object.fromEntries(sides) };
  const actions = (
    <>
      <AddButton label="Add box" edits={[{ path: ['obstacles', -1], value: box }]} />
      <AddButton label="Add condition" edits={[{ path: ['obstacles', -1], value: { where: '' } }]} />
    </>
  );
  return (
    <Section title="Obstacles" action={actions}>
      {obstacles.length === 0 && <p className="hint">Nothing is in the way yet.</p>}
      <PagedList items={obstacles}>
        {(obstacle, i) => <Obstacle key={i} fields={fields} index={i} obstacle={obstacle} />}
      </PagedList>
    </Section>
  );
}
