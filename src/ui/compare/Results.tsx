import { useMemo, type ReactElement } from 'react';
import {
  comparisonToCsv,
  comparisonToOmplLog,
  type Comparison,
  type RunRecord,
} from '../../engine/export/comparison.ts';
import { quantile, summarise } from '../../engine/export/summary.ts';
import { Icon } from '../controls/Icon.tsx';
import { Section } from '../controls/Section.tsx';
import { formatDuration, formatNumber } from '../format.ts';
import LinePlot from '../plots/LinePlot.tsx';
import { seriesColour } from '../plots/series.ts';
import { download } from '../share/files.ts';
import { BoxPlot, type Sample } from './BoxPlot.tsx';
import { curvesOf } from './curves.ts';

function Table({ entries }: Comparison): ReactElement {
  return (
    <table className="summary" aria-label="Comparison summary">
      <thead>
        <tr>
          <th>Entry</th>
          <th>Success</th>
          <th>Time</th>
          <th>Length</th>
          <th>Charts</th>
        </tr>
      </thead>
      <tbody>
        {entries.map(({ label, runs }, i) => {
          const { solved, successRate, time, length } = summarise(runs);
          const charts = quantile(
            runs.map(({ stats }) => stats.charts),
            0.5,
          );
          return (
            <tr key={label}>
              <th scope="row">
                <span className="swatch" style={{ background: seriesColour(i) }} />
                {label}
              </th>
              <td>
                {runs.length ? `${Math.floor(100 * successRate + 1e-9)}% (${solved}/${runs.length})` : '–'}
              </td>
              <td>{formatDuration(time.median)}</td>
              <td>{formatNumber(length.median)}</td>
              <td>{formatNumber(charts || NaN)}</td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function Results({ comparison }: { comparison: Comparison }): ReactElement {
  const { name, entries } = comparison;
  const { times, costs, solved } = useMemo(() => curvesOf(entries.map(({ runs }) => runs)), [entries]);
  const samples = (measure: (run: RunRecord) => number | undefined): Sample[] =>
    entries.map(({ label, runs }) => ({
      label,
      values: runs.map((run) => (run.status === 'solved' ? (measure(run) ?? 0) : Infinity)),
    }));
  const overTime = (label: string, curves: (number | null)[][]): ReactElement => (
    <LinePlot
      label={label}
      xLabel="Planning time (ms)"
      x={times}
      lines={entries.map((entry, i) => ({ label: entry.label, values: curves[i] }))}
      logarithmic
      stepped
    />
  );
  return (
    <>
      <Section title={`Results on ${name || 'an untitled problem'}`}>
        <Table {...comparison} />
        <p className="hint">
          Medians over all runs. A failed run counts as endless, so time and length show a dash when half or
          more fail.
        </p>
        <div className="row spread">
          <button onClick={() => download('-comparison.csv', comparisonToCsv(comparison), name)}>
            <Icon name="download" />
            Export CSV
          </button>
          <button onClick={() => download('-comparison.log', comparisonToOmplLog(comparison), name)}>
            <Icon name="download" />
            Export OMPL log
          </button>
        </div>
      </Section>
      <Section title="Solve time (ms)">
        <BoxPlot label="Box plot of solve time" samples={samples((run) => run.stats.planMs)} />
      </Section>
      <Section title="Path length">
        <BoxPlot label="Box plot of path length" samples={samples((run) => run.length)} />
      </Section>
      <Section title="Runs with a path (%)">
        {overTime('Share of runs with a path, over time', solved)}
      </Section>
      <Section title="Median cost over time">
        {overTime('Median cost over time', costs)}
        <p className="hint">A line begins once more than half of all its runs have a path.</p>
      </Section>
    </>
  );
}
