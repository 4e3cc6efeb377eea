import type { ReactElement } from 'react';
import { setFields, useDocument } from '../../store/document/document.ts';
import { fieldOf } from '../../store/document/text.ts';
import { Checkbox } from '../controls/Fields.tsx';
import { Section } from '../controls/Section.tsx';
import {
  addVariable,
  endKey,
  endsOf,
  entriesOf,
  listOf,
  removeVariable,
  renameVariable,
  variableNames,
  type Fields,
} from './formModel.ts';
import { AddButton, FaultNote, NameInput, RemoveButton, ValueInput } from './inputs.tsx';
import { PagedList } from './PagedList.tsx';

function VariableRow({ fields, index }: { fields: Fields; index: number }): ReactElement {
  const variable = listOf(fieldOf(fields, 'variables'))[index];
  const names = variableNames(fields);
  const name = names[index];
  const path = ['variables', index];
  const angle = fieldOf(variable, 'angle') === true;
  const scale = fieldOf(variable, 'scale');
  const setAngle = (on: boolean): void =>
    setFields([
      {
        path,
        value: {
          name,
          ...(on ? { angle: true } : { min: -3, max: 3 }),
          ...(scale !== undefined && { scale }),
        },
      },
    ]);
  return (
    <div className="item" role="group" aria-label={`Variable ${index + 1}`}>
      <div className="row">
        <NameInput
          label={`Name of variable ${index + 1}`}
          name={name}
          taken={names}
          onRename={(to) => setFields(renameVariable(fields, index, to))}
        />
        {angle ? (
          <span className="hint grow">wraps round every 2π</span>
        ) : (
          <>
            <ValueInput
              label={`Minimum of ${name}`}
              path={[...path, 'min']}
              value={fieldOf(variable, 'min')}
              numeric
            />
            <span className="hint">to</span>
            <ValueInput
              label={`Maximum of ${name}`}
              path={[...path, 'max']}
              value={fieldOf(variable, 'max')}
              numeric
            />
          </>
        )}
        <Checkbox checked={angle} onChange={setAngle}>
          angle
        </Checkbox>
        <RemoveButton label={`Remove variable ${name}`} edits={removeVariable(fields, index)} />
      </div>
      <FaultNote path={path} />
    </div>
  );
}

export function VariablesForm({ fields }: { fields: Fields }): ReactElement {
  return (
    <Section title="Variables" action={<AddButton label="Add variable" edits={addVariable(fields)} />}>
      <PagedList items={variableNames(fields)}>
        {(_, i) => <VariableRow key={i} fields={fields} index={i} />}
      </PagedList>
    </Section>
  );
}

export function EndsForm({ fields }: { fields: Fields }): ReactElement {
  const ends = endsOf(fields);
  const places = ['goals', 'via'].filter((list) => fieldOf(fields, list) !== undefined);
  const isLoose = useDocument(({ present }) => ends.every((end) => present.setup.loose?.includes(end)));
  const input = (end: string, index: number, name: string): ReactElement => {
    const [values, key] = [fieldOf(fields, end), endKey(fields, end, index, name)];
    const value = key === index ? listOf(values)[index] : new Map(entriesOf(values)).get(name);
    return <ValueInput key={end} label={`${name} at the ${end}`} path={[end, key]} value={value} numeric />;
  };
  return (
    <Section title="Start and goal">
      <div className="row hint" aria-hidden="true">
        <span className="side-name" />
        <span className="grow">Start</span>
        {ends.length > 1 && <span className="grow">Goal</span>}
      </div>
      <PagedList items={variableNames(fields)}>
        {(name, i) => (
          <div className="row" key={i}>
            <span className="side-name">{name}</span>
            {ends.map((end) => input(end, i, name))}
          </div>
        )}
      </PagedList>
      {[...ends, ...places].map((end) => (
        <FaultNote key={end} path={[end]} />
      ))}
      {isLoose && <p className="hint">They follow the surface until you type or drag them.</p>}
      {places.length > 0 && (
        <p className="hint">This problem also has “{places.join('” and “')}”, which the JSON editor shows.</p>
      )}
    </Section>
  );
}
