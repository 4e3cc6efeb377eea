import { WORLD } from '../../engine/collision/shape.ts';
import { CHART_LIMITS, type ChartLimit } from '../../engine/manifold/chart-limit.ts';
import { useRobot } from '../robot/state.ts';
import { useRun } from '../run/state.ts';
import { PALETTES } from './palette.ts';
import { useView, type Layer } from './state.ts';

export interface LegendEntry {
  /** Several entries may share a layer. */
  readonly layer: Layer;
  readonly label: string;
  readonly mark: 'area' | 'line' | 'thick line' | 'dot' | 'ring' | 'ramp';
  /** One colour, or several for a ramp or a mark that comes in each group's colour. */
  readonly colors: readonly string[];
}

export const LIMIT_NAMES: Record<ChartLimit, string> = {
  epsilon: 'ε',
  alpha: 'α',
  radius: 'R',
  hole: 'a hole',
  rough: 'a failed step',
};

/** What the current picture holds. */
export function useLegend(theme: keyof typeof PALETTES): LegendEntry[] {
  const stage = useView((view) => view.stage);
  const showsStates = useView(({ stage, rival }) => stage?.mode === 'state' || (stage?.isPaired && !rival));
  const byLimit = useView((view) => view.chartsByLimit);
  const limits = useRun((run) => run.limits);
  const hasMarker = useRun(({ problem }) => problem?.file.kind !== 'mechanism') || showsStates;
  const surface = useView((view) => view.surface);
  const hasCharts = useRun(({ stats }) => Boolean(stats?.charts));
  const rig = useRobot((robot) => robot.rig);
  if (!stage || !surface) return [];

  const palette = PALETTES[theme];
  const { groups } = palette;
  const entries: LegendEntry[] = [];
  const add = (layer: Layer, label: string, mark: LegendEntry['mark'], ...colors: string[]): void => {
    entries.push({ layer, label, mark, colors });
  };
  if (surface.costRange) {
    const [low, high] = surface.costRange.map((cost) => Number(cost.toPrecision(2)));
    add('surface', `Cost, ${low} to ${high}`, 'ramp', palette.cheap, palette.costly);
  } else if (surface.free.positions.length || surface.freeCurve.length) {
    add(
      'surface',
      stage.mode === 'state' ? 'Manifold' : 'Where the tip may go',
      'area',
      surface.seeThrough ? palette.veil : palette.surface,
    );
  }
  if (stage.overlay) add('surface', 'Submanifolds', 'area', ...groups.slice(0, 3));
  const painted = surface.blocked.positions.length || surface.blockedCurve.length;
  if (painted || stage.boxes.length || stage.bodies?.solids.some(({ frame }) => frame === WORLD)) {
    add('obstacles', 'Obstacles', 'area', palette.obstacle);
  }
  if (stage.bodies && rig?.guides.length) add('constraints', 'Constraints', 'area', palette.selection);
  if (stage.bodies?.solids.some(({ role }) => role))
    add('collision', 'Collision shapes', 'area', palette.selection);
  add('ends', 'Start', 'dot', groups[0]);
  if (stage.bodies && rig?.stops.some(({ kind }) => kind === 'via')) add('ends', 'Via', 'dot', groups[3]);
  add('ends', 'Goal', 'dot', groups[1]);
  stage.groups.forEach((name, group) => add('trees', name, 'line', groups[group % groups.length]));
  if (hasCharts && showsStates) {
    const met = byLimit ? CHART_LIMITS.filter((limit) => limits[limit]) : [];
    met.forEach((limit, i) =>
      add('charts', `${i ? 'by' : 'Charts ended by'} ${LIMIT_NAMES[limit]}`, 'area', palette.limits[limit]),
    );
    if (byLimit) add('charts', met.length ? 'not ended' : 'Charts', 'area', palette.guide);
    else add('charts', 'Charts', 'area', groups[0], groups[1]);
    add('holes', 'Holes', 'ring', palette.hole);
  }
  add('path', 'Path', 'thick line', palette.path);
  if (hasMarker) add('path', 'Position', 'dot', palette.marker);
  add('axes', stage.mode === 'state' ? 'Axes' : 'Grid', 'line', palette.guide);
  return entries;
}
