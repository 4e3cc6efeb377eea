import type { ReactElement, ReactNode } from 'react';
import type { OverlayVertex, RigidOverlay } from '../../engine/kinds/rigid-body/overlay.ts';
import { useRun } from '../../store/run/actions.ts';
import { useView } from '../../store/view/actions.ts';
import { PALETTES } from '../../store/view/palette.ts';
import { useTheme } from '../../store/view/theme.ts';
import { Section } from '../controls/Section.tsx';
import { layOut, viewBoxOf } from './layout.ts';
import './rigid.css';

const RADIUS = 14;
const LONGEST_LABEL = 3;

const TURNS = { fixed: 'no turning', parallel: 'one turn', angle: 'two turns', free: 'any turn' } as const;

interface GraphProps {
  readonly overlay: RigidOverlay;
  readonly colorOf: (group: number) => string;
}

function describe({ form }: OverlayVertex): string {
  if (!form) return 'no closed form, by projection';
  const { translation, rotation, pivots } = form;
  const place = translation === 'free' ? 'anywhere' : translation;
  return `${place}${pivots ? ' through a pivot' : ''}, ${TURNS[rotation]}`;
}

function shortLabel({ label, parents }: OverlayVertex): string {
  const letters = [...label];
  if (letters.length <= LONGEST_LABEL) return label;
  return parents.length ? '∩' : letters.slice(0, LONGEST_LABEL).join('');
}

function Diagram({ overlay, colorOf }: GraphProps): ReactElement {
  const { vertices } = overlay;
  const spots = layOut(vertices.map(({ parents }) => parents));
  const edges = vertices.flatMap(({ parents }, child) => parents.map((parent) => [parent, child]));
  const spoken = edges.map((edge) => edge.map((vertex) => vertices[vertex].label).join(' to ')).join(', ');
  return (
    <svg
      className="connectivity"
      viewBox={viewBoxOf(spots)}
      role="img"
      aria-label={`Connectivity graph: ${spoken || 'no sets meet'}`}
    >
      {edges.map(([a, b]) => (
        <line key={`${a} ${b}`} x1={spots[a].x} y1={spots[a].y} x2={spots[b].x} y2={spots[b].y} />
      ))}
      {vertices.map((vertex, i) => (
        <g key={i} transform={`translate(${spots[i].x} ${spots[i].y})`}>
          <title>{vertex.label}</title>
          <circle r={RADIUS} stroke={colorOf(i)} />
          <text>{shortLabel(vertex)}</text>
          <text className="end" y={RADIUS + 10}>
            {(['start', 'goal'] as const).filter((end) => overlay[end].includes(i)).join(', ')}
          </text>
        </g>
      ))}
    </svg>
  );
}

function Samples({ overlay: { vertices }, colorOf }: GraphProps): ReactElement {
  const density = useRun(({ settings }) => Number(settings.density));
  const counts = vertices.map(({ dimension }) => density ** dimension);
  return (
    <table className="submanifolds" aria-label="Submanifolds">
      <thead>
        <tr>
          <th scope="col">Set</th>
          <th scope="col">Motion</th>
          <th scope="col">
            <abbr title="degrees of freedom">m</abbr>
          </th>
          <th scope="col">Samples</th>
        </tr>
      </thead>
      <tbody>
        {vertices.map((vertex, i) => (
          <tr key={i}>
            <th scope="row">
              <span className="hue" style={{ background: colorOf(i) }} />
              {vertex.label}
            </th>
            <td>{describe(vertex)}</td>
            <td>{vertex.dimension}</td>
            <td>{counts[i].toLocaleString('en')}</td>
          </tr>
        ))}
      </tbody>
      <tfoot>
        <tr>
          <th scope="row" colSpan={3}>
            N = Σ c<sup>m</sup>
          </th>
          <td>{counts.reduce((total, count) => total + count).toLocaleString('en')}</td>
        </tr>
      </tfoot>
    </table>
  );
}

/** The constraint sets of a rigid body, where they meet, and the samples that each gets. */
export default function ConnectivityGraph(): ReactNode {
  const overlay = useView(({ stage }) => stage?.overlay);
  const { groups } = PALETTES[useTheme(({ theme }) => theme)];
  if (!overlay) return null;
  const colorOf = (group: number): string => groups[group % groups.length];
  return (
    <Section title="Connectivity graph">
      <Diagram overlay={overlay} colorOf={colorOf} />
      <Samples overlay={overlay} colorOf={colorOf} />
    </Section>
  );
}
