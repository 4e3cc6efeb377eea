import { useState, type ReactElement } from 'react';
import { Slider } from '../controls/Slider.tsx';
import { Savable } from '../figures/Savable.tsx';
import { formatNumber } from '../format.ts';
import { twoCharts, type TwoCharts } from './twoCharts.ts';

const RADIUS = 250;
const DEGREE = Math.PI / 180;
const FACTORS = [1, 1.5] as const;
const ANGLES = [20, 70] as const;

/** Angles run clockwise from the top of the circle. */
function arc(from: number, to: number, radius: number): string {
  const at = (angle: number): string => `${radius * Math.sin(angle)} ${-radius * Math.cos(angle)}`;
  return `M${at(from)}A${radius} ${radius} 0 0 1 ${at(to)}`;
}

/** The left chart, drawn with its centre at the top and then turned into place. The right one mirrors it. */
function Chart({ angle, charts, side }: { angle: number; charts: TwoCharts; side: 0 | 1 }): ReactElement {
  const border = RADIUS * charts.border;
  const neighbour = RADIUS * Math.sin(angle);
  const colour = `var(--series-${side})`;
  return (
    <g transform={`scale(${side ? -1 : 1} 1) rotate(${-angle / 2 / DEGREE})`} stroke={colour} fill="none">
      <path d={`M${border} ${-RADIUS}H${neighbour}V${-RADIUS * Math.cos(angle)}`} strokeDasharray="1 4" />
      <circle cx={neighbour} cy={-RADIUS} r={3} fill="var(--panel)" />
      <path d={`M-90 ${-RADIUS}H${border}`} strokeWidth={3} />
      <path
        d={`M${border} ${-RADIUS - 26}V${-RADIUS * Math.cos(charts.reach) + 30}`}
        strokeDasharray="6 4"
        strokeWidth={1.5}
      />
      <path d={arc(-0.36, charts.reach, RADIUS)} strokeWidth={9} opacity={0.4} />
      <circle cy={-RADIUS} r={5} fill={colour} />
    </g>
  );
}

function Drawing({ angle, charts }: { angle: number; charts: TwoCharts }): ReactElement {
  const { hole } = charts;
  return (
    <svg
      viewBox="-270 -360 540 240"
      role="img"
      aria-label="Two charts on a circle, with the arc that each covers"
    >
      <circle r={RADIUS} fill="var(--sunken)" stroke="var(--muted)" />
      <Chart angle={angle} charts={charts} side={0} />
      <Chart angle={angle} charts={charts} side={1} />
      {hole > 0 && (
        <path d={arc(-hole / 2, hole / 2, RADIUS)} fill="none" stroke="var(--bad)" strokeWidth={13} />
      )}
      <text y={-RADIUS + 58} textAnchor="middle" fontSize={15} fill={hole > 0 ? 'var(--bad)' : 'var(--good)'}>
        {hole > 0 ? 'hole' : 'covered'}
      </text>
    </svg>
  );
}

const clamp = (value: number, [low, high]: readonly [number, number]): number =>
  Math.min(high, Math.max(low, value));

export function WhyK(): ReactElement {
  const [k, setK] = useState(1);
  const [degrees, setDegrees] = useState(60);
  const angle = clamp(degrees, ANGLES) * DEGREE;
  const charts = twoCharts(angle, clamp(k, FACTORS));
  const arcSize = `${formatNumber(Math.abs(charts.hole) / DEGREE, 2)}°`;
  return (
    <>
      <p>
        Each chart (a straight line) ends at a border (dashed), halfway to where it sees its neighbour’s
        centre (the small ring). The surface curves away, so halfway falls short, and the two borders leave a
        hole that belongs to neither chart. The factor k moves both borders outwards.
      </p>
      <Savable title="Why k">
        <Drawing angle={angle} charts={charts} />
      </Savable>
      <Slider label="Border factor k" value={k} range={FACTORS} onChange={setK} />
      <Slider
        label="Angle between the charts (°)"
        value={degrees}
        range={ANGLES}
        whole
        onChange={setDegrees}
      />
      <p aria-live="polite">
        <strong>
          {charts.hole > 0 ? `A hole of ${arcSize} is left.` : `No hole: the charts overlap by ${arcSize}.`}
        </strong>{' '}
        At this angle it closes at k = 1 / cos({formatNumber(angle / DEGREE / 2)}°) ={' '}
        {formatNumber(charts.closingFactor)}.
      </p>
      <p className="hint">
        A small α keeps neighbours nearly parallel, so k = 1.1 closes most holes, and cycle detection opens a
        new chart in the rest. After Zahradník, “Sampling-based Motion Planning under Constraints”, Figs. 4.9
        and 4.10.
      </p>
    </>
  );
}
