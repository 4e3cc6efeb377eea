import type { ReactElement } from 'react';
import { spreadOf } from '../../engine/export/summary.ts';
import { Savable } from '../figures/Savable.tsx';
import { formatNumber } from '../format.ts';
import { axisFor } from '../plots/axis.ts';
import { seriesColour } from '../plots/series.ts';

export interface Sample {
  readonly label: string;
  /** `Infinity` for a run that failed. */
  readonly values: readonly number[];
}

const WIDTH = 420;
const ROW = 44;
const [LEFT, RIGHT] = [16, 338];

/** Failed runs rank last: a box that they reach into runs on to the column that counts them. */
const FAILED_AT = RIGHT + 14;

function Box({
  sample,
  row,
  place,
}: {
  sample: Sample;
  row: number;
  place: (value: number) => number;
}): ReactElement {
  const { label, values } = sample;
  const at = (value: number): number => (Number.isFinite(value) ? place(value) : FAILED_AT);
  const { min, q1, median, q3, max } = spreadOf(values);
  const failed = values.filter((value) => !Number.isFinite(value)).length;
  return (
    <g transform={`translate(0 ${ROW * (row + 1) - 15})`}>
      <text className="entry-name" y={-12}>
        {label}
      </text>
      {failed < values.length && (
        <g stroke={seriesColour(row)} strokeWidth={1.25}>
          <path d={`M${at(min)} -4v8m0-4H${at(q1)}M${at(q3)} 0H${at(max)}${failed ? '' : 'm0-4v8'}`} />
          <rect
            x={at(q1)}
            y={-7}
            width={at(q3) - at(q1)}
            height={14}
            fill={seriesColour(row)}
            fillOpacity={0.25}
          />
          {Number.isFinite(median) && <path d={`M${at(median)} -8v16`} strokeWidth={3} />}
        </g>
      )}
      {failed > 0 && (
        <text className="failed" x={FAILED_AT + 5} y={4}>
          {failed} failed
        </text>
      )}
    </g>
  );
}

/** Quartiles, with whiskers out to the extremes. */
export function BoxPlot({ label, samples }: { label: string; samples: readonly Sample[] }): ReactElement {
  const { share, ticks } = axisFor(samples.flatMap(({ values }) => values.filter(Number.isFinite)));
  const place = (value: number): number => LEFT + (RIGHT - LEFT) * share(value);
  const bottom = ROW * samples.length;
  return (
    <Savable title={label}>
      <svg
        className="box-plot"
        viewBox={`0 0 ${WIDTH} ${bottom + 18}`}
        role="img"
        aria-label={`Box plot: ${label}`}
      >
        {ticks.map((tick) => (
          <g key={tick} transform={`translate(${place(tick)} 0)`}>
            <path d={`M0 0V${bottom}`} stroke="var(--line)" />
            <text y={bottom + 14} textAnchor="middle">
              {formatNumber(tick, 6)}
            </text>
          </g>
        ))}
        {samples.map((sample, row) => (
          <Box key={row} sample={sample} row={row} place={place} />
        ))}
      </svg>
    </Savable>
  );
}
