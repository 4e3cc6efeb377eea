import { Fragment, type ReactElement } from 'react';
import { useRun } from '../../store/run/actions.ts';
import { LIMIT_NAMES } from '../../store/view/legend.ts';
import { PALETTES } from '../../store/view/palette.ts';
import { useTheme } from '../../store/view/theme.ts';
import type { Readings } from '../../worker/lessons/move.ts';

/** In the drawing's pixels, from the chart's centre: where R and ε lie, and how far a step past them is followed. */
const [REACH, DEPTH, MOST_SHARE] = [150, 44, 1.2];

interface StepSectionProps {
  readonly readings: Readings;
  /** False while the step is still in the chart's plane. */
  readonly isProjected: boolean;
}

/** The gap is too thin to see in the scene, so here it is stretched: ε is as deep as R is far. */
function Drawing({
  along,
  down,
  isProjected,
}: {
  along: number;
  down: number;
  isProjected: boolean;
}): ReactElement {
  const { limits, selection, ink } = PALETTES[useTheme(({ theme }) => theme)];
  const [x, y] = [REACH * Math.min(along, MOST_SHARE), DEPTH * Math.min(down, MOST_SHARE)];
  // The parabola that touches the chart at its centre and passes through the projection.
  const end = 1.3 * REACH;
  const drop = y * (end / Math.max(x, 1)) ** 2;
  const curve = `M${-end} ${drop}Q0 ${-drop} ${end} ${drop}`;
  return (
    <svg
      viewBox="-22 -24 216 88"
      role="img"
      aria-label="The step and its projection, from the side"
      fontSize={11}
    >
      <path d={`${curve}V${drop + 99}H${-end}Z`} fill="var(--sunken)" stroke="var(--muted)" />
      <path d={`M-22 ${DEPTH}H194`} stroke={limits.epsilon} strokeDasharray="3 3" />
      <path d={`M${REACH} -24V64`} stroke={limits.radius} strokeDasharray="3 3" />
      <path d={`M-22 0H${REACH}`} stroke={selection} strokeWidth={2} />
      <circle r={2.5} fill={selection} />
      {isProjected && <path d={`M${x} 0V${y}`} stroke={ink} strokeWidth={1.5} />}
      {isProjected && <circle cx={x} cy={y} r={4} fill={ink} />}
      <circle cx={x} r={4} fill={selection} stroke="var(--panel)" />
      <g fill="var(--text)">
        <text x={-18} y={-9}>
          chart
        </text>
        <text x={-18} y={26}>
          manifold
        </text>
        <text x={-18} y={DEPTH + 13}>
          ε
        </text>
        <text x={REACH + 5} y={-11}>
          R
        </text>
      </g>
    </svg>
  );
}

/** A step from the side, and how much of each limit it has used up. */
export function StepSection({ readings, isProjected }: StepSectionProps): ReactElement {
  const settings = useRun((run) => run.settings);
  const colours = PALETTES[useTheme(({ theme }) => theme)].limits;
  const share = (limit: keyof Readings): number => readings[limit] / Number(settings[limit]) || 0;
  return (
    <div className="step-section card">
      <Drawing along={share('radius')} down={share('epsilon')} isProjected={isProjected} />
      <div className="gauges" role="group" aria-label="Share of each limit used">
        {(['epsilon', 'alpha', 'radius'] as const).map((limit) => (
          <Fragment key={limit}>
            <span>{LIMIT_NAMES[limit]}</span>
            <div className="gauge">
              <div style={{ width: `${100 * share(limit)}%`, background: colours[limit] }} />
            </div>
            <span className="hint">{Math.round(100 * share(limit))}%</span>
          </Fragment>
        ))}
      </div>
    </div>
  );
}
