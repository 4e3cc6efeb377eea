import type { ReactElement } from 'react';
import { comparisonToCsv, comparisonToOmplLog, type Comparison } from '../../engine/export/comparison.ts';
import { quantile, summarise } from '../../engine/export/summary.ts';
import { Icon } from '../controls/Icon.tsx';
import { Section } from '../controls/Section.tsx';
import { formatDuration, formatNumber } from '../format.ts';
import { seriesColour } from '../plots/series.ts';
import { download } from '../share/files.ts';
import { FIRST_PATH, qualityOf, type Measure } from './measures.ts';
import { useEntryTitle } from './titles.ts';

const COUNTS = [
  ['charts', 'Charts'],
  ['holes', 'Holes'],
];

function Table({ entries }: Comparison): ReactElement {
  const titleOf = useEntryTitle();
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
                {titleOf(label)}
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
  const { name } = comparison;
  return (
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
  );
}
