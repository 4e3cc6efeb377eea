import type { ReactNode } from 'react';
import { unknownNames } from '../../engine/formula/unknowns.ts';
import type { FieldPath } from '../../engine/input/error.ts';
import { useFaultUnder } from './faults.ts';
import { addVariable, declaredNames, type Fields } from './formModel.ts';
import { AddButton } from './inputs.tsx';

const MOST_OFFERS = 4;

interface UnknownNamesProps {
  readonly fields: Fields;
  readonly path: FieldPath;
  readonly text: string;
}

/** Offers to declare what a refused formula uses. */
export function UnknownNames({ fields, path, text }: UnknownNamesProps): ReactNode {
  const names = useFaultUnder(path) ? unknownNames(text, declaredNames(fields)).slice(0, MOST_OFFERS) : [];
  if (!names.length) return null;
  const sliders = names.map((name) => ({ path: ['define', name], value: 1 }));
  return (
    <div className="row wrap offers">
      {names.map((name, i) => (
        <AddButton key={name} label={`Add slider ${name}`} edits={[sliders[i]]} />
      ))}
      {names.length > 1 && <AddButton label="Add all" edits={sliders} />}
      <AddButton label={`Add variable ${names[0]}`} edits={addVariable(fields, names[0])} />
    </div>
  );
}
