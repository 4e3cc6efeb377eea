import { useState, type ReactNode } from 'react';
import type { Contender } from '../../store/compare.ts';
import { tune } from '../../store/document/document.ts';
import { showRival } from '../../store/view/actions.ts';
import { SelectField } from '../controls/Fields.tsx';
import { Section } from '../controls/Section.tsx';
import { useLayout } from '../layout.ts';
import { useEntryTitle } from './titles.ts';

interface SideBySideProps {
  readonly contenders: readonly Contender[];
  /** The index of the one that the page shows already, or −1. */
  readonly shown: number;
  /** The key of the parameter in which they differ, if they do. */
  readonly swept?: string;
}

/** Puts two of the entries into the scene. The left one becomes the Plan tab's. */
export function SideBySide({ contenders, shown, swept }: SideBySideProps): ReactNode {
  const [picked, setPicked] = useState<(string | undefined)[]>([]);
  const titleOf = useEntryTitle();
  if (contenders.length < 2) return null;
  const named = (label?: string): Contender | undefined => contenders.find((each) => each.label === label);
  const left = named(picked[0]) ?? contenders[Math.max(0, shown)];
  const right = named(picked[1]) ?? contenders.findLast((each) => each !== left) ?? left;
  const options = contenders.map(({ label }) => ({ value: label, label: titleOf(label) }));
  const watch = (): void => {
    tune({ planner: left.planner, settings: left.settings });
    showRival({ planner: right.planner, settings: swept ? { [swept]: right.settings[swept] } : {} });
    useLayout.setState({ tab: 'Plan' });
  };
  return (
    <Section title="Two runs in the scene">
      <div className="row ends">
        <SelectField
          label="Left"
          value={left.label}
          options={options}
          onChange={(label) => setPicked([label, right.label])}
        />
        <SelectField
          label="Right"
          value={right.label}
          options={options}
          onChange={(label) => setPicked([left.label, label])}
        />
        <button className="start" onClick={watch}>
          Side by side
        </button>
      </div>
    </Section>
  );
}
