import type { ReactElement } from 'react';
import { useRun } from '../../store/run/actions.ts';
import { Tabs } from '../controls/Tabs.tsx';
import { useLayout } from '../layout.ts';
import { ColourByLimit } from './ColourByLimit.tsx';
import './learn.css';
import { WhyK } from './WhyK.tsx';
import { WhyLimit } from './WhyLimit.tsx';

const LIMITS = { 'Why ε?': 'epsilon', 'Why α?': 'alpha', 'Why R?': 'radius', 'Why k?': null } as const;
type Question = keyof typeof LIMITS;

export default function Why(): ReactElement {
  const question = useLayout((layout) => layout.question);
  const hasLimits = useRun(({ limits }) => Object.keys(limits).length > 0);
  const limit = LIMITS[question];
  return (
    <Tabs
      label="Parameters of a chart"
      names={Object.keys(LIMITS) as Question[]}
      chosen={question}
      onChoose={(chosen) => useLayout.setState({ question: chosen })}
      className="why stack"
    >
      {limit ? <WhyLimit limit={limit} /> : <WhyK />}
      {hasLimits && <ColourByLimit />}
    </Tabs>
  );
}
