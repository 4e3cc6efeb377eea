import { useMemo, type ReactElement, type ReactNode } from 'react';
import type { Comparison } from '../../engine/export/comparison.ts';
import { useCompare } from '../../store/compare.ts';
import LinePlot from '../plots/LinePlot.tsx';
import { BoxPlot } from './BoxPlot.tsx';
import './compare.css';
import { curvesOf } from './curves.ts';
import { FIRST_PATH, qualityOf } from './measures.ts';
import { useEntryTitle } from './titles.ts';

const HEIGHT = 300;

function Card({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <div className="card stack">
      <h3>{title}</h3>
      {children}
    </div>
  );
}

function Plots({ comparison }: { comparison: Comparison }): ReactElement {
  const { entries } = comparison;
  const titleOf = useEntryTitle();
  const { times, costs, solved } = useMemo(() => curvesOf(entries.map(({ runs }) => runs)), [entries]);
  const overTime = (label: string, curves: (number | null)[][]): ReactElement => (
    <LinePlot
      label={label}
      xLabel="Planning time (ms)"
      x={times}
      lines={entries.map((entry, i) => ({ label: titleOf(entry.label), values: curves[i] }))}
      height={HEIGHT}
      logarithmic
      stepped
    />
  );
  return (
    <main className="compare-plots" aria-label="Plots of the comparison">
      {[FIRST_PATH, qualityOf(comparison)].map(({ title, of }) => (
        <Card key={title} title={title}>
          <BoxPlot
            label={title}
            samples={entries.map(({ label, runs }) => ({ label: titleOf(label), values: runs.map(of) }))}
          />
        </Card>
      ))}
      <Card title="Runs with a path (%)">{overTime('Runs with a path (%), over time', solved)}</Card>
      <Card title="Median cost over time">
        {overTime('Median cost over time', costs)}
        <p className="hint">A line begins once more than half of all its runs have a path.</p>
      </Card>
    </main>
  );
}

/** Takes the place of the scene, once the Compare tab has results. */
export default function ComparePlots(): ReactNode {
  const comparison = useCompare((state) => (state.done ? state.comparison : null));
  return comparison && <Plots comparison={comparison} />;
}
