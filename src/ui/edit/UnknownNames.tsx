import type { ReactNode } from 'react';
import { surfaceParts } from '../../engine/formula/surfaces.ts';
import { unknownNames } from '../../engine/formula/unknowns.ts';
import type { FieldPath } from '../../engine/input/error.ts';
import type { Edit } from '../../worker/protocol.ts';
import { useFaultUnder } from './faults.ts';
import { addVariable, declaredNames, variableNames, type Fields } from './formModel.ts';
import { AddButton } from './inputs.tsx';

const MOST_OFFERS = 4;

/** Cylindrical and spherical coordinates, as Desmos names them. */
const POLAR = [
  [/^r$/, 'hypot(x, y)'],
  [/^(rho|ρ)$/, 'hypot(x, y, z)'],
  [/^(theta|θ)$/, 'atan2(y, x)'],
  [/^(phi|φ|ϕ)$/, 'atan2(hypot(x, y), z)'],
] as const;

/** None unless an angle is among the names, as a lone r is more likely a constant. */
function polarDefinitions(names: readonly string[], variables: readonly string[]): Edit[] {
  const edits = names.flatMap((name) =>
    POLAR.flatMap(([pattern, value]) => (pattern.test(name) ? { path: ['define', name], value } : [])),
  );
  return variables.slice(0, 3).join() === 'x,y,z' && edits.some(({ value }) => value.startsWith('atan2'))
    ? edits
    : [];
}

interface UnknownNamesProps {
  readonly fields: Fields;
  readonly path: FieldPath;
  readonly text: string;
}

/** Offers to declare what a refused formula uses. */
export function UnknownNames({ fields, path, text }: UnknownNamesProps): ReactNode {
  if (!useFaultUnder(path)?.reason.startsWith('unknown')) return null;
  const [declared, variables] = [declaredNames(fields), variableNames(fields)];
  const parts = surfaceParts(text, variables, (name) => declared.includes(name));
  const names = [...new Set(parts.flatMap((part) => unknownNames(part.text, declared)))].slice(
    0,
    MOST_OFFERS,
  );
  if (!names.length) return null;
  const polar = polarDefinitions(names, variables);
  const sliders = names.map((name) => ({ path: ['define', name], value: 1 }));
  return (
    <div className="row wrap offers">
      {polar.length > 0 && <AddButton label="Use polar coordinates" edits={polar} />}
      {names.map((name, i) => (
        <AddButton key={name} label={`Add slider ${name}`} edits={[sliders[i]]} />
      ))}
      {names.length > 1 && <AddButton label="Add all" edits={sliders} />}
      <AddButton label={`Add variable ${names[0]}`} edits={addVariable(fields, names[0])} />
    </div>
  );
}
