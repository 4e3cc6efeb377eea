import { lazy, type ReactElement } from 'react';
import {
  PACES,
  pause,
  play,
  reset,
  seek,
  setMoving,
  setPace,
  setPlayback,
  step,
  stop,
  useRun,
  type Pace,
} from '../../store/run/actions.ts';
import { Select } from '../controls/Fields.tsx';
import { Icon, IconButton } from '../controls/Icon.tsx';
import { OnDemand } from '../controls/OnDemand.tsx';
import { Track } from '../controls/Slider.tsx';
import { formatCount } from '../format.ts';
import { showLesson, useLayout } from '../layout.ts';
import { useChosenPlanner } from '../plan/chosenPlanner.ts';

const RunPlots = lazy(() => import('../plots/RunPlots.tsx'));
const ReplayChoice = lazy(() => import('./ReplayChoice.tsx'));

const PACE_OPTIONS = (Object.keys(PACES) as Pace[]).map((value) => ({
  value,
  label: value[0].toUpperCase() + value.slice(1),
}));

function Timeline(): ReactElement {
  const position = useRun((run) => run.position);
  const length = useRun((run) => run.length);
  const nodes = useRun(({ counts }) => counts.nodes);
  // Whole ticks would make an arrow key useless on a long run.
  const move = (to: number): void => seek(to > position ? Math.ceil(to) : Math.floor(to));
  return (
    <Track
      aria-label="Timeline"
      aria-valuetext={`${formatCount(nodes)} nodes`}
      min={0}
      max={length}
      value={position}
      disabled={length === 0}
      onChange={move}
    />
  );
}

function SearchControls(): ReactElement {
  const phase = useRun((run) => run.phase);
  const pace = useRun((run) => run.pace);
  const hasLesson = useLayout(({ lesson }) => lesson !== null);
  const idle = phase === 'loading' || phase === 'crashed';
  const running = phase === 'running';
  return (
    <div className="row search" role="group" aria-label="Search">
      <h3>Search</h3>
      <IconButton
        look="primary"
        icon={running ? 'pause' : 'play'}
        label={running ? 'Pause' : 'Run'}
        disabled={idle}
        onClick={running ? pause : play}
      />
      <IconButton icon="reset" label="Reset" disabled={idle} onClick={reset} />
      <IconButton icon="step" label="Step" disabled={idle || phase === 'ended'} onClick={step} />
      <IconButton icon="stop" label="Stop" disabled={idle || phase === 'ended'} onClick={stop} />
      <Timeline />
      {phase === 'paused' && !hasLesson ? (
        <button
          className="pace"
          title="One move at a time, with a caption"
          onClick={() => showLesson('moves')}
        >
          Explain
        </button>
      ) : (
        <Select label="Pace" value={pace} options={PACE_OPTIONS} onChange={setPace} />
      )}
    </div>
  );
}

function Scrubber({ disabled }: { disabled: boolean }): ReactElement {
  const playback = useRun((run) => run.playback);
  const duration = useRun(({ motion }) => motion?.duration);
  const reading = duration ? `${(playback * duration).toFixed(2)} s` : `${Math.round(100 * playback)}%`;
  return (
    <>
      <Track
        aria-label="Path position"
        aria-valuetext={reading}
        min={0}
        max={1}
        value={playback}
        disabled={disabled}
        onChange={setPlayback}
      />
      <span className="hint reading">{reading}</span>
    </>
  );
}

function PathControls({ plots }: { plots: boolean }): ReactElement {
  const ready = useRun(({ phase, motion }) => phase === 'ended' && motion !== null);
  const moving = useRun((run) => run.moving) && ready;
  return (
    <div className="row" role="group" aria-label="Path">
      <h3>Path</h3>
      <IconButton
        icon={moving ? 'pause' : 'play'}
        label={moving ? 'Hold the motion' : 'Play the motion'}
        disabled={!ready}
        onClick={() => setMoving(!moving)}
      />
      <Scrubber disabled={!ready} />
      <button className="quiet" aria-expanded={plots} onClick={() => useLayout.setState({ plots: !plots })}>
        <Icon name="plot" />
        Plots
      </button>
    </div>
  );
}

/** Under the scene: the plots, and the controls of the search and of the motion along its path. */
export function Dock(): ReactElement {
  const anytime = useChosenPlanner()?.anytimeIterations !== undefined;
  const hasJoints = useRun(({ problem }) => problem?.file.kind === 'mechanism');
  const hasDynamics = useRun(({ problem }) => problem?.family === 'dynamic');
  const plots = useLayout((layout) => layout.plots) ?? (anytime || hasJoints);
  return (
    <div className="dock">
      {plots && (
        <div className="plots">
          <OnDemand>
            <RunPlots />
          </OnDemand>
        </div>
      )}
      <div className="transport">
        <SearchControls />
        <PathControls plots={plots} />
        {hasDynamics && (
          <OnDemand>
            <ReplayChoice />
          </OnDemand>
        )}
      </div>
    </div>
  );
}
