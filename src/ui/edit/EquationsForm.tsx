import type { ReactElement } from 'react';
import { setFields } from '../../store/document/document.ts';
import { fieldOf } from '../../store/document/text.ts';
import { Section } from '../controls/Section.tsx';
import { ConstantSlider } from './ConstantSlider.tsx';
import { declaredNames, entriesOf, freeName, listOf, renameKey, textOf, type Fields } from './formModel.ts';
import { AddButton, FaultNote, Formula, NameInput, RemoveButton, ValueInput } from './inputs.tsx';
import { PagedList } from './PagedList.tsx';
import { UnknownNames } from './UnknownNames.tsx';

const LARGEST_SLID = 1e100;

/** On a phone the form begins below the fold. */
const reveal = (element: HTMLElement | null): void => element?.scrollIntoView({ block: 'nearest' });

export function EquationsForm({ fields, isNew }: { fields: Fields; isNew: boolean }): ReactElement {
  const equations = listOf(fieldOf(fields, 'constraints'));
  const add = <AddButton label="Add equation" edits={[{ path: ['constraints', -1], value: '' }]} />;
  return (
    <Section title="Equations" action={add}>
      {equations.length === 0 && (
        <p className="hint">With no equation, the whole space is free to move in.</p>
      )}
      <PagedList items={equations}>
        {(equation, i) => (
          <div className="item" key={i}>
            <div className="row">
              <ValueInput
                label={`Equation ${i + 1}`}
                path={['constraints', i]}
                value={equation}
                placeholder="z = x*y"
              />
              <RemoveButton
                label={`Remove equation ${i + 1}`}
                edits={[{ path: ['constraints', i], value: undefined }]}
              />
            </div>
            <Formula text={textOf(equation)} isConstraint />
            <FaultNote path={['constraints', i]} />
            <UnknownNames fields={fields} path={['constraints', i]} text={textOf(equation)} />
          </div>
        )}
      </PagedList>
      {equations.length === 1 && (
        <p className="hint" ref={isNew ? reveal : undefined}>
          Type or paste an equation, an inequality, <code>f(x,y) = …</code> or <code>(…, …, …)</code> in u and
          v. LaTeX works too.
        </p>
      )}
    </Section>
  );
}

export function DefinitionsForm({ fields }: { fields: Fields }): ReactElement {
  const definitions = fieldOf(fields, 'define');
  const entries = entriesOf(definitions);
  const taken = declaredNames(fields);
  const edits = [{ path: ['define', freeName(fields, ['a', 'b', 'c'], 'c')], value: 1 }];
  return (
    <Section title="Definitions" action={<AddButton label="Add definition" edits={edits} />}>
      {entries.length === 0 && (
        <p className="hint">A name for a number or a formula, to use in any other. A number gets a slider.</p>
      )}
      <PagedList items={entries}>
        {([name, value], i) => (
          <div className="item" key={i}>
            <div className="row">
              <NameInput
                label={`Name of definition ${i + 1}`}
                name={name}
                taken={taken}
                onRename={(to) => setFields([{ path: ['define'], value: renameKey(definitions, name, to) }])}
              />
              =
              <ValueInput label={`Definition of ${name}`} path={['define', name]} value={value} numeric />
              <RemoveButton
                label={`Remove definition ${name}`}
                edits={[{ path: ['define', name], value: undefined }]}
              />
            </div>
            {typeof value === 'string' && <Formula text={value} />}
            {typeof value === 'number' && Math.abs(value) < LARGEST_SLID && (
              <ConstantSlider key={name} name={name} value={value} />
            )}
            <FaultNote path={['define', name]} />
            <UnknownNames fields={fields} path={['define', name]} text={textOf(value)} />
          </div>
        )}
      </PagedList>
    </Section>
  );
}
