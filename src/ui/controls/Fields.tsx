import { useId, useState, type ReactElement, type ReactNode } from 'react';
import { formatNumber, parseNumber } from '../format.ts';

interface NumberInputProps {
  label: string;
  /** NaN shows an empty field. */
  value: number;
  onChange: (value: number) => void;
  /** Makes the empty field a valid entry. */
  onClear?: () => void;
  placeholder?: string;
  disabled?: boolean;
}

function asEntry(value: number): string {
  if (Number.isNaN(value)) return '';
  return Number.isSafeInteger(value) ? String(value) : formatNumber(value, 6);
}

/** Reports each number as it is typed, and shows the typing itself until the focus leaves. */
export function NumberInput({ label, value, onChange, onClear, ...rest }: NumberInputProps): ReactElement {
  const [typed, setTyped] = useState<{ text: string; value: number } | null>(null);
  // Undo may change the value under the cursor; the typing then gives way.
  const text = typed && Object.is(typed.value, value) ? typed.text : asEntry(value);
  const type = (entry: string): void => {
    const parsed = parseNumber(entry);
    const cleared = onClear && !entry.trim();
    setTyped({ text: entry, value: Number.isNaN(parsed) && !cleared ? value : parsed });
    if (cleared) onClear();
    else if (!Number.isNaN(parsed)) onChange(parsed);
  };
  return (
    <input
      type="text"
      className="number"
      aria-label={label}
      aria-invalid={text !== '' && Number.isNaN(parseNumber(text))}
      autoComplete="off"
      value={text}
      onChange={(event) => type(event.target.value)}
      onBlur={() => setTyped(null)}
      {...rest}
    />
  );
}

export function Field({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    <label className="field grow">
      <span className="hint">{label}</span>
      {children}
    </label>
  );
}

export function NumberField(props: NumberInputProps): ReactElement {
  return (
    <Field label={props.label}>
      <NumberInput {...props} />
    </Field>
  );
}

interface SelectProps<T extends string> {
  label: string;
  value: T;
  options: readonly { readonly value: T; readonly label: string }[];
  onChange: (value: T) => void;
}

export function Select<T extends string>({ label, value, options, onChange }: SelectProps<T>): ReactElement {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.target.value as T)}>
      {options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
}

export function SelectField<T extends string>(props: SelectProps<T>): ReactElement {
  return (
    <Field label={props.label}>
      <Select {...props} />
    </Field>
  );
}

interface CheckboxProps {
  children: ReactNode;
  checked: boolean;
  onChange: (checked: boolean) => void;
  help?: string;
}

export function Checkbox({ children, checked, onChange, help }: CheckboxProps): ReactElement {
  const helpId = useId();
  return (
    <div>
      <label className="check">
        <input
          type="checkbox"
          checked={checked}
          aria-describedby={help && helpId}
          onChange={(event) => onChange(event.target.checked)}
        />
        {children}
      </label>
      {help && (
        <p className="hint" id={helpId}>
          {help}
        </p>
      )}
    </div>
  );
}
