import { useEffect, useState, type ReactElement } from 'react';
import type { Motion } from '../../engine/view/stage.ts';
import { client, useRun } from '../../store/run/actions.ts';
import type { Questions } from '../../worker/protocol.ts';
import { Select } from '../controls/Fields.tsx';
import { formatNumber } from '../format.ts';
import './replay.css';

const CHOICES = [
  { value: 'plan', label: 'The plan' },
  { value: 'open', label: 'Torques alone' },
  { value: 'closed', label: 'With feedback' },
] as const;

type Choice = (typeof CHOICES)[number]['value'];

/** The plan that each replay stands in for in the store. */
const planOf = new WeakMap<Motion, Motion>();

/** Plays the plan, or a simulation of its torques from a disturbed start, without or with its regulator. */
export default function ReplayChoice(): ReactElement {
  const [choice, setChoice] = useState<Choice>('plan');
  const [answer, setAnswer] = useState<{ plan: Motion; replays: Questions['replays']['answer'] }>();
  const plan = useRun(({ motion }) => motion && (planOf.get(motion) ?? motion));
  const replays = answer?.plan === plan ? answer?.replays : undefined;
  const shown = choice === 'plan' ? undefined : replays?.[choice];
  const isWanted = choice !== 'plan' && replays === undefined;

  useEffect(() => {
    if (plan && isWanted)
      void client.ask({ topic: 'replays' }).then((replays) => setAnswer({ plan, replays }));
  }, [plan, isWanted]);

  useEffect(() => {
    if (!plan || !shown) return;
    planOf.set(shown.motion, plan);
    useRun.setState({ motion: shown.motion, playback: 0 });
    return () => {
      if (useRun.getState().motion === shown.motion) useRun.setState({ motion: plan });
    };
  }, [plan, shown]);

  return (
    <div className="row replay" role="group" aria-label="Replay">
      <h3>Replay</h3>
      <Select label="Motion played" value={choice} options={CHOICES} onChange={setChoice} />
      <span className="hint" aria-live="polite">
        {shown
          ? `From a slightly disturbed start, it ends ${formatNumber(shown.error)} from the goal.`
          : plan && isWanted
            ? 'Simulating…'
            : 'Simulate the torques from a slightly disturbed start.'}
      </span>
    </div>
  );
}
