import { memo, useLayoutEffect, useRef, useState, type ReactElement } from 'react';
import { Savable } from '../figures/Savable.tsx';
import { formatNumber } from '../format.ts';
import { linearAxis, tightAxis } from './axis.ts';
import './plots.css';
import { COLOURS, seriesColour, seriesDash } from './series.ts';

export interface Line {
  readonly label: string;
  /** Null leaves a gap. */
  readonly values: readonly (number | null)[];
  /** Drawn dashed at plus and minus this value. */
  readonly limit?: number;
}

export interface LinePlotProps {
  /** Says what the plot shows, for screen readers. */
  label: string;
  xLabel: string;
  x: readonly number[];
  lines: readonly Line[];
  /** Each value holds until the next. */
  stepped?: boolean;
  /** Of the x axis. */
  logarithmic?: boolean;
  /** An upright line at this share of the x axis. */
  marker?: number;
  height?: number;
}

const MARGIN = { top: 8, right: 14, bottom: 36, left: 48 };
/** Pixels from tick to tick, at least. */
const TICK_GAP = { across: 70, up: 26 };

type DrawingProps = Omit<LinePlotProps, 'label' | 'marker'> & { width: number; height: number };

function spanOf(lines: readonly Line[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { values, limit = NaN } of lines) {
    for (const value of [...values, limit, -limit])
      if (value !== null && Number.isFinite(value))
        [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return low <= high ? [low, high] : [0, 1];
}

function outline(xs: readonly number[], ys: readonly (number | null)[], stepped?: boolean): string {
  const move = (y: number | null, i: number): string => {
    if (y === null) return '';
    const [across, up] = [xs[i].toFixed(1), y.toFixed(1)];
    if ((ys[i - 1] ?? null) === null) return `M${across} ${up}`;
    return stepped ? `H${across}V${up}` : `L${across} ${up}`;
  };
  return ys.slice(0, xs.length).map(move).join('');
}

/** Not drawn anew while only the marker moves. */
const Drawing = memo(function Drawing(props: DrawingProps): ReactElement {
  const { xLabel, x, lines, stepped, logarithmic = false, width, height } = props;
  const [left, right, top, bottom] = [MARGIN.left, width - MARGIN.right, MARGIN.top, height - MARGIN.bottom];
  const across = tightAxis(x.at(0) ?? 1, x.at(-1) ?? 1, (right - left) / TICK_GAP.across, logarithmic);
  const up = linearAxis(...spanOf(lines), (bottom - top) / TICK_GAP.up);
  const toX = (value: number): number => left + (right - left) * across.share(value);
  const toY = (value: number): number => bottom - (bottom - top) * up.share(value);
  const xs = x.map(toX);
  return (
    <svg viewBox={`0 0 ${width} ${height}`} width={width} height={height} aria-hidden="true">
      {across.ticks.map((tick) => (
        <g key={tick} transform={`translate(${toX(tick)} 0)`}>
          <path d={`M0 ${top}V${bottom}`} stroke="var(--line)" />
          <text y={bottom + 15} textAnchor="middle">
            {formatNumber(tick, 5)}
          </text>
        </g>
      ))}
      {up.ticks.map((tick) => (
        <g key={tick} transform={`translate(0 ${toY(tick)})`}>
          <path d={`M${left} 0H${right}`} stroke="var(--line)" />
          <text x={left - 6} y={4} textAnchor="end">
            {formatNumber(tick, 5)}
          </text>
        </g>
      ))}
      <text x={(left + right) / 2} y={height - 5} textAnchor="middle">
        {xLabel}
      </text>
      {lines.map(({ values, limit }, i) => (
        <g key={i} stroke={seriesColour(i)} fill="none">
          <path
            className="series"
            d={outline(
              xs,
              values.map((value) => (value !== null && Number.isFinite(value) ? toY(value) : null)),
              stepped,
            )}
            strokeWidth={1.75}
            strokeLinejoin="round"
            strokeDasharray={seriesDash(i)?.join(' ')}
          />
          {limit !== undefined && Number.isFinite(limit) && (
            <path
              d={`M${left} ${toY(limit)}H${right}M${left} ${toY(-limit)}H${right}`}
              strokeDasharray="4 4"
            />
          )}
        </g>
      ))}
    </svg>
  );
});

export default function LinePlot({ label, marker, height = 150, ...data }: LinePlotProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(contentRect.width));
    if (host.current) observer.observe(host.current);
    return () => observer.disconnect();
  }, []);
  const named = data.lines.length > 1 ? data.lines : [];
  const entries = named.map((line, i) => ({
    label: line.label,
    colour: seriesColour(i),
    dash: seriesDash(i),
  }));
  return (
    <figure>
      <Savable title={label} entries={entries}>
        <div className="plot" ref={host} role="img" aria-label={label} style={{ height }}>
          {width > MARGIN.left + MARGIN.right && <Drawing {...data} width={width} height={height} />}
          {marker !== undefined && (
            <div className="plot-area" style={MARGIN}>
              <div className="plot-marker" style={{ left: `${100 * marker}%` }} />
            </div>
          )}
        </div>
      </Savable>
      {entries.length > 0 && (
        <figcaption className="row wrap hint plot-key" tabIndex={entries.length > COLOURS ? 0 : undefined}>
          {entries.map(({ label: name, colour, dash }, i) => (
            <span className="row" key={i}>
              <svg width={16} height={4} aria-hidden="true">
                <path d="M0 2h16" stroke={colour} strokeWidth={3} strokeDasharray={dash?.join(' ')} />
              </svg>
              {name}
            </span>
          ))}
        </figcaption>
      )}
    </figure>
  );
}
