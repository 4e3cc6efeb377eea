import type { ChartLimit } from '../../engine/manifold/chart-limit.ts';
import { ARRIVED, BLOCKED } from '../../engine/manifold/kernel/walking.ts';
import type { Settings } from '../../engine/problem/problem.ts';
import type { Move, Readings } from './move.ts';

type Caption = Pick<Move, 'title' | 'text'>;

export const short = (value: unknown): string => String(Number(Number(value).toPrecision(3)));

export const treeName = (group: number): string => (group ? 'goal tree' : 'start tree');

const TITLES: Record<ChartLimit, string> = {
  epsilon: 'ε ends the chart',
  alpha: 'α ends the chart',
  radius: 'R ends the chart',
  hole: 'A hole is filled',
  rough: 'The step fails',
};

/** Why a chart opens. Not every planner reports its readings. */
export function limitCaption(
  limit: ChartLimit,
  chart: number,
  settings: Settings,
  readings?: Readings,
): Caption {
  const over = (key: keyof Readings, symbol: string): string =>
    `${readings ? `${short(readings[key])}, which is ` : ''}more than ${symbol} = ${short(settings[key])}`;
  const causes = {
    epsilon: () => `The gap between chart ${chart} and the manifold would be ${over('epsilon', 'ε')}.`,
    alpha: () => `The angle between chart ${chart} and the manifold would be ${over('alpha', 'α')}.`,
    radius: () => `The distance from the centre of chart ${chart} would be ${over('radius', 'R')}.`,
    hole: () => 'No chart will take this point.',
    rough: () => `Chart ${chart} cannot describe this place, as at a crease or the edge of an obstacle.`,
  };
  return { title: TITLES[limit], text: causes[limit]() };
}

export function endCaption(outcome: number, connecting: boolean): Caption {
  if (outcome === ARRIVED && connecting)
    return {
      title: 'The trees meet',
      text: 'The branch has reached the other tree, so there is a route to check.',
    };
  const next = connecting ? 'The trees swap roles.' : 'Now the other tree tries to reach its tip.';
  const stalled = connecting
    ? 'No step along the manifold brings the other tree any closer.'
    : 'It has come as near to the sample as a step can take it.';
  const cause = outcome === BLOCKED ? 'The next step would enter an obstacle or leave the bounds.' : stalled;
  return {
    title: outcome === BLOCKED ? 'The branch is blocked' : 'The branch ends',
    text: `${cause} ${next}`,
  };
}
