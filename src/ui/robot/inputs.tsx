import type { ReactElement } from 'react';
import type { FieldPath } from '../../engine/input/error.ts';
import { setFields } from '../../store/document/document.ts';
import { fieldOf } from '../../store/document/text.ts';
import { useRun } from '../../store/run/actions.ts';
import { NumberInput } from '../controls/Fields.tsx';
import { listOf, textOf, type Fields } from '../edit/formModel.ts';
import { PLAIN, type Unit } from './units.tsx';

export function valueAt(fields: unknown, path: FieldPath): unknown {
  return path.reduce<unknown>(
    (value, key) => (typeof key === 'number' ? listOf(value)[key] : fieldOf(value, key)),
    fields,
  );
}

interface AmountProps {
  label: string;
  /** Over the field, where its label is too long for that. */
  caption?: string;
  value: unknown;
  /** The value as the engine read it, for a formula such as `30°`. */
  read?: unknown;
  unit?: Unit;
  placeholder?: string;
  onChange: (value: number) => void;
  onClear?: () => void;
}

/** A number of the file. Whatever else stands there, such as a list, shows faintly until it is typed over. */
export function Amount({
  label,
  caption,
  value,
  read,
  unit = PLAIN,
  placeholder,
  onChange,
  onClear,
}: AmountProps): ReactElement {
  const number = typeof value === 'string' ? read : value;
  const isOther = value !== undefined && typeof number !== 'number';
  return (
    <label className="field grow">
      <span className="hint">{caption ?? label}</span>
      <span className="with-unit" data-unit={unit.symbol}>
        <NumberInput
          label={label}
          value={typeof number === 'number' ? Number((number * unit.factor).toPrecision(6)) : NaN}
          placeholder={isOther ? textOf(value) : placeholder}
          onChange={(entry) => onChange(Number((entry / unit.factor).toPrecision(9)))}
          onClear={onClear}
        />
      </span>
    </label>
  );
}

interface FieldAmountProps extends Pick<AmountProps, 'label' | 'caption' | 'unit' | 'placeholder'> {
  fields: Fields;
  path: FieldPath;
}

/** With a placeholder, the field may be left out. */
export function FieldAmount({ fields, path, ...rest }: FieldAmountProps): ReactElement {
  const read = useRun(({ problem }) => valueAt(problem?.file, path));
  const set = (value?: number): void => setFields([{ path, value }], path.join());
  return (
    <Amount
      {...rest}
      value={valueAt(fields, path)}
      read={read}
      onChange={set}
      onClear={rest.placeholder ? set : undefined}
    />
  );
}

interface TripleProps extends Pick<FieldAmountProps, 'fields' | 'path' | 'unit'> {
  /** Whose numbers they are. */
  owner: string;
  names: readonly string[];
}

/** Three numbers of a list, which are zero while it is absent. */
export function Triple({ fields, path, owner, names, unit }: TripleProps): ReactElement[] {
  const read = useRun(({ problem }) => valueAt(problem?.file, path));
  const values = listOf(valueAt(fields, path) ?? [0, 0, 0]);
  return names.map((name, i) => (
    <Amount
      key={name}
      label={`${owner}: ${name}`}
      caption={name}
      unit={unit}
      value={values[i]}
      read={listOf(read)[i]}
      onChange={(value) =>
        setFields(
          [{ path, value: names.map((_, j) => (j === i ? value : (values[j] ?? 0))) }],
          `${path} ${i}`,
        )
      }
    />
  ));
}
