import type { ReactElement, ReactNode } from 'react';
import { setFields } from '../../store/document/document.ts';
import { useRun } from '../../store/run/actions.ts';
import { addObstacle, chooseView, frameProblem, selectChart, useView } from '../../store/view/actions.ts';
import { Select } from '../controls/Fields.tsx';
import { IconButton } from '../controls/Icon.tsx';

const MODES = [
  { value: 'workspace', label: 'Workspace' },
  { value: 'state', label: 'State space' },
  { value: 'both', label: 'Both spaces' },
] as const;
const AXIS_NAMES = ['First axis', 'Second axis', 'Upward axis'];

function Axes({ axes, names }: { axes: readonly string[]; names: readonly string[] }): ReactElement {
  const options = names.map((name) => ({ value: name, label: name }));
  // Picking a variable that another axis has swaps the two.
  const pick = (axis: number, name: string): void =>
    chooseView({ axes: axes.map((old, i) => (i === axis ? name : old === name ? axes[axis] : old)) });
  return (
    <>
      {axes.map((name, i) => (
        <Select
          key={i}
          label={AXIS_NAMES[i]}
          value={name}
          options={options}
          onChange={(picked) => pick(i, picked)}
        />
      ))}
    </>
  );
}

export function ViewControls(): ReactNode {
  const stage = useView((view) => view.stage);
  const variables = useRun(({ problem }) => problem?.variables);
  const hasCharts = useRun(({ counts }) => counts.charts > 0);
  const editable = useRun(({ error }) => error === null);
  if (!stage || !variables) return null;
  const { mode, modes, axes, isPaired } = stage;
  return (
    <div className="view-controls card row wrap" role="group" aria-label="View">
      {modes.length > 1 && (
        <Select
          label="Space shown"
          value={isPaired ? 'both' : mode}
          options={MODES}
          onChange={(chosen) => chooseView({ mode: chosen })}
        />
      )}
      {(mode === 'state' || isPaired) && variables.length > axes.length && (
        <Axes axes={axes} names={variables.map(({ name }) => name)} />
      )}
      {mode === 'state' && (
        <IconButton
          icon="chart"
          label="Inspect a chart"
          disabled={!hasCharts}
          onClick={() => void selectChart(0)}
        />
      )}
      <IconButton
        icon="box"
        label="Add obstacle"
        disabled={!stage.spareObstacle || !editable}
        onClick={() => setFields(addObstacle())}
      />
      <IconButton icon="home" label="Frame the problem" onClick={frameProblem} />
    </div>
  );
}
