import { useMemo, type ReactElement } from 'react';
import { comparisonToCsv, comparisonToOmplLog, type Comparison } from '../../engine/export/comparison.ts';
import { quantile, summarise } from '../../engine/export/summary.ts';
import { Icon } from '../controls/Icon.tsx';
import { Section } from '../controls/Section.tsx';
import { formatDuration, formatNumber } from '../format.ts';
import LinePlot from '../plots/LinePlot.tsx';
import { seriesColour } from '../plots/series.ts';
import { download } from '../share/files.ts';
import { BoxPlot } from './BoxPlot.tsx';
import { curvesOf } from './curves.ts';
import { FIRST_PATH, qualityOf, type Measure } from './measures.ts';

const COUNTS = [
  ['charts', 'Charts'],
  ['holes', 'Holes'],
];

function Table({ entries }: Comparison): ReactElement {
  const quality = qualityOf({ entries });
  const counts = COUNTS.filter(([key]) =>
    entries.some(({ runs }) => runs.some(({ stats }) => stats[key] > 0)),
  );
  return (
    <table className="summary" aria-label="Comparison summary">
      <thead>
        <tr>
          {['Entry', 'Success', FIRST_PATH.heading, quality.heading, ...counts.map(([, name]) => name)].map(
            (heading) => (
              <th key={heading}>{heading}</th>
            ),
          )}
        </tr>
      </thead>
      <tbody>
        {entries.map(({ label, runs }, i) => {
          const { solved, successRate } = summarise(runs);
          const median = (of: Measure['of']): number => quantile(runs.map(of), 0.5);
          return (
            <tr key={label}>
              <th scope="row">
                <span className="swatch" style={{ background: seriesColour(i) }} />
                {label}
              </th>
              <td>
                {runs.length ? `${Math.floor(100 * successRate + 1e-9)}% (${solved}/${runs.length})` : '–'}
              </td>
              <td>{formatDuration(median(FIRST_PATH.of))}</td>
              <td>{formatNumber(median(quality.of))}</td>
              {counts.map(([key]) => (
                <td key={key}>{formatNumber(median(({ stats }) => stats[key]))}</td>
              ))}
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
          Medians over all runs, with the time to the first path. A failed run counts as endless, so a dash
          means that half or more failed.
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
      {[FIRST_PATH, qualityOf(comparison)].map(({ title, of }) => (
        <Section key={title} title={title}>
          <BoxPlot
            label={`Box plot: ${title}`}
            samples={entries.map(({ label, runs }) => ({ label, values: runs.map(of) }))}
          />
        </Section>
      ))}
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
