import { useState, type ReactElement } from 'react';
import { LIMIT_NAMES } from '../../store/view/legend.ts';
import { PALETTES } from '../../store/view/palette.ts';
import { useTheme } from '../../store/view/theme.ts';
import { Slider } from '../controls/Slider.tsx';
import { Savable } from '../figures/Savable.tsx';
import { formatNumber } from '../format.ts';
import { reaches, type Limit } from './oneChart.ts';

/** Pixels to a unit of length, and half the width of the drawing. */
const [UNIT, HALF] = [230, 270];
const BENDS = [1, 8] as const;

/** Each begins with settings under which its own limit comes first. */
const LESSONS = {
  epsilon: {
    story:
      'A chart is flat and the manifold is not, so a gap opens between them. Every step has to be projected across that gap. ε ends the chart where the gap grows too wide, so it matters most where the manifold bends.',
    label: 'Chart error ε',
    range: [0.02, 0.45],
    first: { epsilon: 0.16, alpha: 0.8, radius: 0.95 },
  },
  alpha: {
    story:
      'Away from the centre the manifold turns out of the chart’s plane, and a short step in the chart becomes a long one on the manifold. α ends the chart before that could jump an obstacle. It is an angle, so it means the same at every scale.',
    label: 'Chart angle α',
    range: [0.1, 0.95],
    first: { epsilon: 0.3, alpha: 0.55, radius: 0.95 },
  },
  radius: {
    story:
      'Where the manifold is nearly flat, neither the gap nor the angle ends a chart. Samples are drawn chart by chart, so one huge chart would be explored too thinly. R keeps charts alike in size.',
    label: 'Chart radius R',
    range: [0.1, 1.1],
    first: { epsilon: 0.3, alpha: 0.8, radius: 0.5 },
  },
} as const;

const LIMITS = Object.keys(LESSONS) as Limit[];
const within = (value: number, [low, high]: readonly [number, number]): number =>
  Math.min(high, Math.max(low, value));

interface DrawingProps {
  readonly limit: Limit;
  readonly first: Limit;
  readonly bend: number;
  readonly reach: Record<Limit, number>;
}

/** What the limit measures, drawn where it would end the chart. */
function Measure({ limit, bend, reach }: Omit<DrawingProps, 'first'>): ReactElement | null {
  const [x, turn] = [UNIT * reach[limit], Math.asin(Math.min(1, reach[limit] / bend))];
  const y = UNIT * bend * (1 - Math.cos(turn));
  if (x > HALF) return null;
  if (limit === 'epsilon') return <path d={`M${x} 0V${y}m-5 0h10M${x - 5} 0h10`} />;
  if (limit === 'radius') return <path d={`M0 22H${x}m0-5v10M0 17v10`} />;
  const [along, down] = [Math.cos(turn), Math.sin(turn)];
  return (
    <path
      d={`M${x + 80} ${y}H${x}l${80 * along} ${80 * down}M${x + 52} ${y}A52 52 0 0 1 ${x + 52 * along} ${y + 52 * down}`}
    />
  );
}

function Drawing({ limit, first, bend, reach }: DrawingProps): ReactElement {
  const colours = PALETTES[useTheme(({ theme }) => theme)].limits;
  const [circle, end] = [UNIT * bend, UNIT * reach[first]];
  const drop = circle - Math.sqrt(circle ** 2 - end ** 2);
  return (
    <svg
      viewBox={`${-HALF} -78 ${2 * HALF} 230`}
      role="img"
      aria-label="One chart on a curve, and where each limit would end it"
      fontSize={14}
    >
      <circle cy={circle} r={circle} fill="var(--sunken)" stroke="var(--muted)" />
      <path
        d={`M${-end} ${drop}A${circle} ${circle} 0 0 1 ${end} ${drop}`}
        fill="none"
        stroke="var(--series-0)"
        strokeWidth={9}
        opacity={0.3}
      />
      <path d={`M${-HALF} 0H${HALF}`} stroke="var(--muted)" strokeDasharray="1 4" />
      <path d={`M${-end} 0H${end}`} stroke="var(--series-0)" strokeWidth={3} />
      <circle r={5} fill="var(--series-0)" />
      <text x={-end / 2} y={-10} textAnchor="middle" fill="var(--text)">
        chart
      </text>
      <text x={-60} y={110} textAnchor="middle" fill="var(--muted)">
        manifold
      </text>
      {LIMITS.map((each, i) => {
        const [x, y] = [UNIT * reach[each], -22 - 19 * i];
        const isShown = x < HALF - 14;
        return (
          <g key={each} fill="var(--text)" fontWeight={each === first ? 700 : 400}>
            {isShown && (
              <path
                d={`M${x} 0V${y - 10}`}
                stroke={colours[each]}
                strokeWidth={2}
                strokeDasharray={each === first ? undefined : '4 3'}
              />
            )}
            <text x={isShown ? x - 6 : HALF} y={y} textAnchor="end">
              {isShown ? `${LIMIT_NAMES[each]}${each === first ? ' ends it' : ''}` : `${LIMIT_NAMES[each]} →`}
            </text>
          </g>
        );
      })}
      <g stroke={colours[limit]} strokeWidth={3} fill="none">
        <Measure limit={limit} bend={bend} reach={reach} />
      </g>
    </svg>
  );
}

export function WhyLimit({ limit }: { limit: Limit }): ReactElement {
  const { story, label, range, first: settings } = LESSONS[limit];
  const [value, setValue] = useState<number>(settings[limit]);
  const [typedBend, setBend] = useState(limit === 'radius' ? 2 : 1);
  const bend = within(typedBend, BENDS);
  const reach = reaches(bend, { ...settings, [limit]: within(value, range) });
  const first = LIMITS.reduce((least, each) => (reach[each] < reach[least] ? each : least));
  const name = LIMIT_NAMES[limit];
  return (
    <>
      <p>{story}</p>
      <Savable title={`Why ${name}`}>
        <Drawing limit={limit} first={first} bend={bend} reach={reach} />
      </Savable>
      <Slider label={label} value={value} range={range} onChange={setValue} />
      <Slider label="Radius of the bend" value={typedBend} range={BENDS} logarithmic onChange={setBend} />
      <p aria-live="polite">
        <strong>
          {LIMIT_NAMES[first]} ends this chart, at {formatNumber(reach[first], 2)} from its centre.
        </strong>{' '}
        {first === limit
          ? 'Only the nearest limit counts.'
          : `${name} would allow ${formatNumber(reach[limit], 2)}, so raising it changes nothing.`}
      </p>
    </>
  );
}
