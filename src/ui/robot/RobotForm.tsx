import { useState, type ReactElement } from 'react';
import { setFields, setText } from '../../store/document/document.ts';
import { fieldOf, formatJson } from '../../store/document/text.ts';
import { useFiles } from '../../store/files/state.ts';
import { Field, SelectField } from '../controls/Fields.tsx';
import { Section } from '../controls/Section.tsx';
import { entriesOf, textOf, type Fields } from '../edit/formModel.ts';
import { FaultNote } from '../edit/inputs.tsx';
import MissingFiles from './MissingFiles.tsx';

/** Another description has other joints and links, so its problem is written anew. */
function startAfresh(file: string): void {
  setText(`${formatJson({ kind: 'mechanism', robot: { file } })}\n`);
}

/** As on xacro's command line. Applied on Enter or on leaving, since a half-typed one names no file. */
function Arguments({ args }: { args: unknown }): ReactElement {
  const [typed, setTyped] = useState<string | null>(null);
  const written = entriesOf(args)
    .map(([name, value]) => `${name}:=${textOf(value)}`)
    .join(' ');
  const pairs = (typed ?? written)
    .split(/\s+(?=\S+=)/)
    .filter((word) => word.trim())
    .map((word) => /^\s*([^\s:=]+):?=(.*?)\s*$/.exec(word));
  const apply = (): void => {
    if (typed === null || pairs.includes(null)) return;
    const entries = pairs.map((pair) => [pair?.[1], pair?.[2]]);
    setFields([{ path: ['robot', 'args'], value: entries.length ? Object.fromEntries(entries) : undefined }]);
    setTyped(null);
  };
  return (
    <Field label="xacro arguments">
      <input
        type="text"
        className="formula"
        placeholder="name:=value …"
        spellCheck={false}
        aria-invalid={pairs.includes(null)}
        value={typed ?? written}
        onChange={(event) => setTyped(event.target.value)}
        onBlur={apply}
        onKeyDown={({ key }) => key === 'Enter' && apply()}
      />
    </Field>
  );
}

export function RobotForm({ fields }: { fields: Fields }): ReactElement {
  const { robot, robots } = useFiles();
  const entry = fieldOf(fields, 'robot');
  const file = robot ?? textOf(fieldOf(entry, 'file') ?? entry);
  return (
    <Section title="Robot">
      <SelectField
        label="Description"
        value={file}
        options={[...new Set([...robots, file])].map((value) => ({
          value,
          label: value.split('/').slice(-3).join('/'),
        }))}
        onChange={startAfresh}
      />
      {/xacro$/i.test(file) && typeof entry !== 'string' && <Arguments args={fieldOf(entry, 'args')} />}
      <FaultNote path={['robot']} />
      <MissingFiles />
    </Section>
  );
}
