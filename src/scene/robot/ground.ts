import { WORLD } from '../../engine/collision/shape.ts';
import { solidExtent } from '../../engine/view/extent.ts';
import type { Stage } from '../../engine/view/stage.ts';

/** A robot that reaches further below its origin than this share of its height above does not stand there. */
const MOST_DIP = 0.5;

/** A robot from files stands at height 0, even if its hand dips lower. Anything else rests on its lowest point. */
export function groundLevel({ extent, bodies }: Pick<Stage, 'extent' | 'bodies'>, hasRobot: boolean): number {
  const [low, high] = [extent.low[2], extent.high[2]];
  if (!hasRobot || !bodies || low < -MOST_DIP * high) return low;
  const bottoms = bodies.solids
    .filter(({ frame }) => frame === WORLD)
    .map((solid) => Math.max(low, solidExtent(solid, bodies.start).low[2]));
  return Math.min(0, ...bottoms);
}

/** The round number, 1, 2 or 5 times a power of ten, that divides a span into about a dozen cells. */
export function gridCell(span: number): number {
  const rough = span / 12;
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * ([1, 2, 5].find((digit) => 1.5 * digit * power >= rough) ?? 10);
}
