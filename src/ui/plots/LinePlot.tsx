import { useEffect, useRef, useState, type ReactElement } from 'react';
import { createPortal } from 'react-dom';
import UPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { useTheme } from '../../store/view/theme.ts';
import { formatNumber } from '../format.ts';
import { logarithmicTicks } from './axis.ts';
import './plots.css';
import { COLOURS, seriesColour, seriesDash, seriesProperty } from './series.ts';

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

/** What a plot must be rebuilt for. New values alone are drawn into the plot that is there. */
interface Frame {
  readonly xLabel: string;
  readonly stepped?: boolean;
  readonly logarithmic?: boolean;
  readonly height: number;
  readonly limited: readonly boolean[];
}

/** uPlot's own logarithmic scale can loop for ever on an end such as 0.0999…, so it is given the logarithms. */
const LOGARITHMIC_AXIS: UPlot.Axis = {
  splits: (_plot, _axis, low, high) => logarithmicTicks(low, high),
  values: (_, ticks) => ticks.map((tick) => formatNumber(10 ** tick, 3)),
};

function options({ xLabel, stepped, logarithmic, height, limited }: Frame, host: HTMLElement): UPlot.Options {
  const style = getComputedStyle(host);
  const colour = (property: string): string => style.getPropertyValue(property);
  const font = `11px ${style.fontFamily}`;
  const axis: UPlot.Axis = {
    stroke: colour('--muted'),
    font,
    grid: { stroke: colour('--line'), width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => formatNumber(tick, 5)),
  };
  const paths = stepped ? UPlot.paths.stepped?.({ align: 1 }) : undefined;
  const series = limited.flatMap((hasLimit, i) => {
    const line = { stroke: colour(seriesProperty(i)), points: { show: false } };
    const limit = { ...line, width: 1, dash: [4, 4] };
    return [
      { ...line, width: 1.75, dash: seriesDash(i), ...(paths && { paths }) },
      ...(hasLimit ? [limit, { ...limit }] : []),
    ];
  });
  return {
    width: host.clientWidth,
    height,
    padding: [8, 12, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: (_, min, max) => [min, max > min ? max : min + 1] },
    },
    axes: [
      {
        ...axis,
        label: xLabel,
        labelFont: font,
        labelSize: 16,
        size: 22,
        ...(logarithmic && LOGARITHMIC_AXIS),
      },
      { ...axis, size: 46, space: 24 },
    ],
    series: [{}, ...series],
  };
}

function columns(x: readonly number[], lines: readonly Line[]): UPlot.AlignedData {
  const drawn = lines.flatMap(({ values, limit }) =>
    limit === undefined ? [[...values]] : [[...values], x.map(() => limit), x.map(() => -limit)],
  );
  return [[...x], ...drawn];
}

export default function LinePlot({
  label,
  xLabel,
  x,
  lines,
  stepped,
  logarithmic,
  marker,
  height = 150,
}: LinePlotProps): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const [plot, setPlot] = useState<{ chart: UPlot; frame: string } | null>(null);
  const theme = useTheme((state) => state.theme);
  const frame = JSON.stringify({
    xLabel,
    stepped,
    logarithmic,
    height,
    limited: lines.map(({ limit }) => limit !== undefined),
  });

  useEffect(() => {
    const element = host.current;
    if (!element) return undefined;
    const chart = new UPlot(options(JSON.parse(frame) as Frame, element), undefined, element);
    const observer = new ResizeObserver(() =>
      chart.setSize({ width: element.clientWidth, height: chart.height }),
    );
    observer.observe(element);
    setPlot({ chart, frame });
    return () => {
      observer.disconnect();
      chart.destroy();
    };
  }, [frame, theme]);

  useEffect(() => {
    if (plot?.frame === frame) plot.chart.setData(columns(logarithmic ? x.map(Math.log10) : x, lines));
  }, [plot, frame, x, lines, logarithmic]);

  return (
    <figure>
      <div className="plot" ref={host} role="img" aria-label={label} style={{ height }} />
      {plot &&
        marker !== undefined &&
        createPortal(<div className="plot-marker" style={{ left: `${100 * marker}%` }} />, plot.chart.over)}
      {lines.length > 1 && (
        <figcaption className="row wrap hint plot-key" tabIndex={lines.length > COLOURS ? 0 : undefined}>
          {lines.map((line, i) => (
            <span className="row" key={i}>
              <svg width={16} height={4} aria-hidden="true">
                <path
                  d="M0 2h16"
                  stroke={seriesColour(i)}
                  strokeWidth={3}
                  strokeDasharray={seriesDash(i)?.join(' ')}
                />
              </svg>
              {line.label}
            </span>
          ))}
        </figcaption>
      )}
    </figure>
  );
}
