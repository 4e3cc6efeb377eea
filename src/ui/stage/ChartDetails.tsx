import type { ReactElement } from 'react';
import { useRun } from '../../store/run/actions.ts';
import { selectChart, useView } from '../../store/view/actions.ts';
import { LIMIT_NAMES } from '../../store/view/legend.ts';
import type { ChartInfo } from '../../worker/protocol.ts';
import { IconButton } from '../controls/Icon.tsx';
import { formatNumber } from '../format.ts';
import { ColourByLimit } from '../learn/ColourByLimit.tsx';

export default function ChartDetails({ chart }: { chart: ChartInfo }): ReactElement {
  const groups = useView(({ stage }) => stage?.groups);
  const variables = useRun(({ problem }) => problem?.variables);
  const { index, group, centre, radius, borders, limit } = chart;
  const place = centre.map(
    (value, i) =>
      `${variables?.[i]?.name}\u00a0=\u00a0${formatNumber(Math.abs(value) < 1e-9 * radius ? 0 : value)}`,
  );
  return (
    <section className="strip chart-details" aria-label="Chart details">
      <div className="grow">
        <p>
          <strong>Chart {index}</strong>{' '}
          <span className="hint">
            {groups?.[group]} · radius {formatNumber(radius)}
            {limit && ` · ended by ${LIMIT_NAMES[limit]}`} · centre
          </span>{' '}
          {place.join(', ')}
        </p>
        <ColourByLimit />
        <p className="row wrap">
          <span className="hint">{borders.length ? 'Borders with' : 'No neighbour cuts this chart.'}</span>
          {borders.map(({ neighbour, distance }, i) => (
            <span key={i}>
              <button className="link" onClick={() => void selectChart(neighbour)}>
                Chart {neighbour}
              </button>{' '}
              <span className="hint">at {formatNumber(distance, 3)}</span>
            </span>
          ))}
        </p>
      </div>
      <IconButton icon="close" label="Close the chart’s details" onClick={() => void selectChart(null)} />
    </section>
  );
}
