import type { ReactNode } from 'react';
import { useDocument } from '../../store/document/document.ts';
import { useRun } from '../../store/run/actions.ts';
import type { PlannerInfo } from '../../worker/protocol.ts';
import { formatNumber } from '../format.ts';
import { askWhy } from '../layout.ts';

const QUESTIONS = { epsilon: 'Why ε?', alpha: 'Why α?', radius: 'Why R?' } as const;

/** The question is offered only once the slider has been moved. */
function Share({ limit }: { limit: keyof typeof QUESTIONS }): ReactNode {
  const limits = useRun((run) => run.limits);
  const isTuned = useDocument(({ present }) => limit in present.setup.settings);
  const [own, all] = [limits[limit] ?? 0, Object.values(limits).reduce((sum, count) => sum + count, 0)];
  if (!all) return null;
  return (
    <span className="finding">
      {own
        ? `Here it decides ${Math.max(1, Math.round((100 * own) / all))}% of new charts.`
        : 'Here it decides nothing: another limit always comes first.'}{' '}
      {isTuned && (
        <button className="link" onClick={() => askWhy(QUESTIONS[limit])}>
          {QUESTIONS[limit]}
        </button>
      )}
    </span>
  );
}

function Followers({ planner }: { planner: PlannerInfo }): ReactNode {
  const tuned = useDocument(({ present }) => present.setup.settings);
  const settings = useRun((run) => run.settings);
  const isCurrent = useRun((run) => run.planner === planner.name);
  const moved = planner.parameters
    .filter(({ key, type, fallback }) => type === 'number' && !(key in tuned) && settings[key] !== fallback)
    .map(
      ({ key, label }) => `${/^(.) /.exec(label)?.[1] ?? label} to ${formatNumber(Number(settings[key]))}`,
    );
  if (!('delta' in tuned) || !isCurrent || !moved.length) return null;
  return (
    <span className="finding">
      It has also moved {moved.join(' and ')}. A slider follows δ until you set it.
    </span>
  );
}

/** What a parameter does in the run on show. */
export function Finding({ name, planner }: { name: string; planner: PlannerInfo }): ReactNode {
  if (name === 'delta') return <Followers planner={planner} />;
  return name in QUESTIONS && <Share limit={name as keyof typeof QUESTIONS} />;
}
