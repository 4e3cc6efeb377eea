import { useMemo, type ReactElement, type ReactNode } from 'react';
import { torqueLimits } from '../../engine/kinds/mechanism/dynamics/model.ts';
import { useRun } from '../../store/run/actions.ts';
import { formatNumber } from '../format.ts';
import { useChosenPlanner } from '../plan/chosenPlanner.ts';
import LinePlot, { type LinePlotProps } from './LinePlot.tsx';
import '../robot/robot.css';

const HEIGHT = 140;

/** A browser's clock may read 0, which a logarithmic axis has no place for. */
const FINEST_MS = 0.05;

/** More lines than this cannot be told apart. */
const MOST_LINES = 24;

type Data = Pick<LinePlotProps, 'x' | 'lines' | 'xLabel'>;

function Titled({
  title,
  note,
  children,
}: {
  title: string;
  note?: string;
  children: ReactNode;
}): ReactElement {
  return (
    <div>
      <div className="row">
        <h3 className="grow">{title}</h3>
        <span className="hint">{note}</span>
      </div>
      {children || <p className="hint">This plot appears with the path.</p>}
    </div>
  );
}

/** Only this part is drawn anew as the motion plays. */
function AlongMotion(props: Data & { label: string; stepped?: boolean }): ReactElement {
  const playback = useRun((run) => run.playback);
  return <LinePlot {...props} marker={playback} height={HEIGHT} />;
}

function CostPlot(): ReactElement {
  const costs = useRun((run) => run.costs);
  const shown = useRun(({ costs, position }) => costs.findLastIndex(({ tick }) => tick <= position) + 1);
  // The cost shown holds until the next improvement, or else for as long as the planner has run.
  const endMs = useRun(({ stats }) => costs.at(shown)?.ms ?? stats?.planMs);
  const data = useMemo((): Data => {
    const samples = costs.slice(0, shown);
    const held = samples
      .slice(-1)
      .map(({ ms, cost }) => ({ ms: Math.max(1.05 * ms + FINEST_MS, endMs ?? 0), cost }));
    const points = [...samples, ...held];
    return {
      xLabel: 'Planning time (ms)',
      x: points.map(({ ms }) => Math.max(ms, FINEST_MS)),
      lines: [{ label: 'Cost', values: points.map(({ cost }) => cost) }],
    };
  }, [costs, shown, endMs]);
  return (
    <Titled
      title="Cost against time"
      note={shown ? `${formatNumber(costs[0].cost)} → ${formatNumber(costs[shown - 1].cost)}` : ''}
    >
      {shown > 0 && <LinePlot label="Cost against time" {...data} stepped logarithmic height={HEIGHT} />}
    </Titled>
  );
}

function JointPlot(): ReactElement {
  const result = useRun((run) => (run.phase === 'ended' ? run.result : null));
  const shares = useRun(({ motion }) => motion?.shares);
  const title = useRun(({ problem }) =>
    problem?.file.kind === 'mechanism' ? 'Joints along the path' : 'Variables along the path',
  );
  // The rows of a motion with dynamics hold the positions, then their rates.
  const count = (result?.variables.length ?? 0) / (result?.times ? 2 : 1);
  const data = useMemo((): Data | null => {
    if (!result?.path || !shares) return null;
    const { variables } = result;
    const { positions: path = result.path, times = result.times } = result.trajectory ?? {};
    const names = variables.slice(0, Math.min(count, MOST_LINES));
    return {
      xLabel: times ? 'Time (s)' : 'Share of the path (%)',
      x: times ?? Array.from(shares, (share) => 100 * share),
      lines: names.map((label, i) => ({ label, values: path.map((row) => row[i]) })),
    };
  }, [result, shares, count]);
  return (
    <Titled title={title} note={count > MOST_LINES ? `the first ${MOST_LINES} of ${count}` : ''}>
      {data && <AlongMotion label={title} {...data} />}
    </Titled>
  );
}

function TorquePlot(): ReactElement {
  const result = useRun((run) => (run.phase === 'ended' ? run.result : null));
  const motors = useRun(({ problem }) => problem?.motors);
  const settings = useRun((run) => run.settings);
  const data = useMemo((): Data | null => {
    if (!result?.times || !result.actions?.length || !motors) return null;
    const limits = torqueLimits(motors, settings);
    // Each action holds until the next row, so the last is drawn up to the end.
    const held = [...result.actions, ...result.actions.slice(-1)];
    const lines = motors.map(({ name }, i) => ({
      label: name,
      limit: limits[i],
      values: held.map((row) => row[i]),
    }));
    return { xLabel: 'Time (s)', x: result.times, lines };
  }, [result, motors, settings]);
  return (
    <Titled title="Torques" note="limits dashed">
      {data && <AlongMotion label="Torques against their limits" {...data} stepped />}
    </Titled>
  );
}

const RATES = { velocity: 'Velocities', acceleration: 'Accelerations' };

/** Of a timed motion. The key of the joints' plot serves for these too. */
function RatePlot({ rate }: { rate: keyof typeof RATES }): ReactElement {
  const result = useRun((run) => (run.phase === 'ended' ? run.result : null));
  const data = useMemo((): Data | null => {
    if (!result?.trajectory) return null;
    const { times, velocities, accelerations, limits } = result.trajectory;
    const rows = rate === 'velocity' ? velocities : accelerations;
    const lines = result.variables
      .slice(0, MOST_LINES)
      .map((label, i) => ({ label, limit: limits[rate][i], values: rows.map((row) => row[i]) }));
    return { xLabel: 'Time (s)', x: times, lines };
  }, [result, rate]);
  return (
    <div className="keyless">
      <Titled title={RATES[rate]} note="limits dashed">
        {data && <AlongMotion label={`${RATES[rate]} against their limits`} {...data} />}
      </Titled>
    </div>
  );
}

export default function RunPlots(): ReactElement {
  const anytime = useChosenPlanner()?.anytimeIterations !== undefined;
  const family = useRun(({ problem }) => problem?.family);
  const isTimed = useRun(({ problem }) => problem?.file.timing !== undefined);
  return (
    <>
      {anytime && <CostPlot />}
      {isTimed && <RatePlot rate="velocity" />}
      {isTimed && <RatePlot rate="acceleration" />}
      <JointPlot />
      {family === 'dynamic' && <TorquePlot />}
    </>
  );
}
