import type { ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Result } from '../../engine/run/result.ts';
import { useOpening } from '../../store/document/open.ts';
import { useRun, type RunState } from '../../store/run/actions.ts';
import { useView } from '../../store/view/actions.ts';
import { formatCount, formatDuration, formatNumber } from '../format.ts';
import { Progress } from '../robot/Progress.tsx';

interface Verdict {
  readonly headline: string;
  readonly tone: 'busy' | 'good' | 'bad' | 'idle';
  readonly detail?: string;
}

function whyNoPath({ status, message, stats, planner }: Result, canUseAuto: boolean): string | undefined {
  if (status !== 'timeout') return message;
  const other = canUseAuto && planner !== 'auto' ? 'the Auto planner' : 'other parameters';
  const spent = `The planner ran out of time after ${formatDuration(stats.planMs)}.`;
  return `${spent} A path may still exist: try a longer time limit, another seed or ${other}.`;
}

function verdictOn({ phase, path, result, replayed, problem, planner, error }: RunState): Verdict {
  if (phase === 'crashed') return { headline: 'Stopped', tone: 'bad' };
  if (phase === 'loading')
    return error ? { headline: 'Nothing to plan', tone: 'idle' } : { headline: 'Loading…', tone: 'busy' };
  if (path && replayed)
    return { headline: 'Solved', tone: 'good', detail: 'Replaying the opened result, verified.' };
  const improves = problem?.planners.some(
    ({ name, anytimeIterations }) => name === planner && anytimeIterations,
  );
  if (path)
    return {
      headline: phase === 'running' && (improves || !result) ? 'Solved, improving…' : 'Solved',
      tone: 'good',
    };
  if (phase === 'paused') return { headline: 'Paused', tone: 'idle' };
  if (phase === 'running' || !result) return { headline: 'Planning…', tone: 'busy' };
  const canUseAuto = problem?.planners.some(({ name }) => name === 'auto') ?? false;
  return { headline: 'No path found', tone: 'bad', detail: whyNoPath(result, canUseAuto) };
}

function figuresOf({ counts, path, stats, problem, motion }: RunState): Record<string, string> {
  const hasCharts =
    Boolean(stats?.charts) || (problem?.family !== 'rigid' && problem?.file.kind !== 'mechanism');
  return {
    Nodes: formatCount(counts.nodes),
    ...(hasCharts && { Charts: formatCount(counts.charts), Holes: formatCount(counts.holes) }),
    Length: formatNumber(path?.length ?? NaN),
    ...(path && Math.abs(path.cost - path.length) > 1e-6 * path.length && { Cost: formatNumber(path.cost) }),
    ...(path && motion?.duration && { Duration: `${formatNumber(motion.duration, 3)} s` }),
    ...(stats?.drift !== undefined && { Drift: formatNumber(stats.drift, 2) }),
    'Solve time': formatDuration(stats?.planMs ?? NaN),
  };
}

function Figures(): ReactElement {
  const figures = useRun(useShallow(figuresOf));
  // They change with every frame, which is too often to read aloud.
  return (
    <dl className="figures" aria-live="off">
      {Object.entries(figures).map(([name, figure]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{figure}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Status(): ReactElement {
  const verdict = useRun(useShallow(verdictOn));
  const pending = useRun((run) => run.pending);
  const opening = useOpening();
  const stale = useRun(({ error, problem }) => error !== null && problem !== null);
  const truncated = useRun((run) => run.truncated);
  const isPreview = useView(({ preview }) => preview !== null);
  const settled: Verdict = isPreview ? { headline: 'Nothing to plan', tone: 'idle' } : verdict;
  const { headline, tone, detail }: Verdict =
    pending || opening ? { headline: 'Planning…', tone: 'busy' } : settled;
  return (
    <div className="status card" role="status" aria-label="Planner status" aria-atomic="false">
      <strong className={`headline ${tone}`}>{headline}</strong>
      {!isPreview && <Figures />}
      <Progress />
      {detail && <p>{detail}</p>}
      {stale && !isPreview && <p className="hint">This is the last version that worked.</p>}
      {truncated && <p className="hint">The search has grown past what is drawn.</p>}
    </div>
  );
}
