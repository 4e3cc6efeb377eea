import { lazy, Suspense, useState, type ReactElement, type ReactNode } from 'react';
import type { FieldPath } from '../../engine/input/error.ts';
import { setFields } from '../../store/document/document.ts';
import type { Edit } from '../../worker/protocol.ts';
import { Icon, IconButton } from '../controls/Icon.tsx';
import { parseNumber } from '../format.ts';
import { useFaultUnder } from './faults.ts';
import { textOf } from './formModel.ts';
import type { TypesetProps } from './Typeset.tsx';

const Typeset = lazy(() => import('./Typeset.tsx'));

const PLAIN_TYPING = { type: 'text', autoComplete: 'off', autoCapitalize: 'off', spellCheck: false } as const;

interface ValueInputProps {
  label: string;
  path: FieldPath;
  value: unknown;
  /** What reads as a number is written as one. */
  numeric?: boolean;
  /** For text that is no formula. */
  prose?: boolean;
  placeholder?: string;
}

/** Writes every keystroke into the problem's text. The engine judges it there. */
export function ValueInput({
  label,
  path,
  value,
  numeric,
  prose,
  placeholder,
}: ValueInputProps): ReactElement {
  const [typed, setTyped] = useState<{ text: string; value: unknown } | null>(null);
  const fault = useFaultUnder(path);
  const type = (text: string): void => {
    const number = numeric ? parseNumber(text) + 0 : NaN;
    const entry = Number.isNaN(number) ? text : number;
    setTyped({ text, value: entry });
    setFields([{ path, value: entry }], path.join());
  };
  return (
    <input
      {...PLAIN_TYPING}
      className={prose ? 'grow' : 'formula grow'}
      placeholder={placeholder}
      // An empty formula has just been added, and is the next thing to type.
      autoFocus={value === '' && !prose && !numeric}
      aria-label={label}
      aria-invalid={fault !== null}
      value={typed && typed.value === value ? typed.text : textOf(value)}
      onChange={(event) => type(event.target.value)}
      onBlur={() => setTyped(null)}
    />
  );
}

interface NameInputProps {
  label: string;
  name: string;
  /** Names are keys in the text, where a second one would overwrite the first. */
  taken: readonly string[];
  onRename: (name: string) => void;
}

/** Renames on Enter or on leaving, since a half-typed name may be another's. */
export function NameInput({ label, name, taken, onRename }: NameInputProps): ReactElement {
  const [typed, setTyped] = useState<string | null>(null);
  const wanted = typed?.trim() ?? name;
  const clash = wanted !== name && taken.includes(wanted);
  const finish = (): void => {
    if (clash) return;
    if (wanted && wanted !== name) onRename(wanted);
    setTyped(null);
  };
  return (
    <>
      <input
        {...PLAIN_TYPING}
        className="name"
        aria-label={label}
        aria-invalid={clash}
        value={typed ?? name}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={finish}
        onKeyDown={({ key }) => key === 'Enter' && finish()}
      />
      {clash && <span className="fault">is taken</span>}
    </>
  );
}

export function Formula(props: TypesetProps): ReactElement {
  return (
    <Suspense fallback={<div className="typeset" />}>
      <Typeset {...props} />
    </Suspense>
  );
}

export function FaultNote({ path }: { path: FieldPath }): ReactNode {
  const fault = useFaultUnder(path);
  return fault && <p className="fault">{fault.reason}</p>;
}

interface EditButtonProps {
  label: string;
  edits: readonly Edit[];
}

export function AddButton({ label, edits }: EditButtonProps): ReactElement {
  return (
    <button className="link" onClick={() => setFields(edits)}>
      <Icon name="add" />
      {label}
    </button>
  );
}

export function RemoveButton({ label, edits }: EditButtonProps): ReactElement {
  return <IconButton icon="close" label={label} onClick={() => setFields(edits)} />;
}
