import type { ReactNode } from 'react';
import { useRun } from '../../store/run/actions.ts';
import { selectChart, useView } from '../../store/view/actions.ts';
import { IconButton } from '../controls/Icon.tsx';
import { formatNumber } from '../format.ts';

export function ChartDetails(): ReactNode {
  const chart = useView((view) => view.chart);
  const groups = useView(({ stage }) => stage?.groups);
  const variables = useRun(({ problem }) => problem?.variables);
  if (!chart) return null;
  const { index, group, centre, radius, borders } = chart;
  return (
    <section className="chart-details card stack" aria-label="Chart details">
      <div className="row">
        <strong>Chart {index}</strong>
        <span className="hint grow">{groups?.[group]}</span>
        <IconButton icon="close" label="Close the chart’s details" onClick={() => void selectChart(null)} />
      </div>
      <p>
        <span className="hint">Centre </span>
        {centre
          .map(
            (value, i) =>
              `${variables?.[i]?.name}\u00a0=\u00a0${formatNumber(Math.abs(value) < 1e-9 * radius ? 0 : value)}`,
          )
          .join(', ')}
      </p>
      <p>
        <span className="hint">Radius </span>
        {formatNumber(radius)}
      </p>
      {borders.length === 0 ? (
        <p className="hint">No neighbour cuts this chart.</p>
      ) : (
        <table>
          <thead>
            <tr>
              <th>Neighbour</th>
              <th>Border at</th>
            </tr>
          </thead>
          <tbody>
            {borders.map(({ neighbour, distance }, i) => (
              <tr key={i}>
                <th scope="row">
                  <button className="link" onClick={() => void selectChart(neighbour)}>
                    Chart {neighbour}
                  </button>
                </th>
                <td>{formatNumber(distance)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </section>
  );
}
