import { triple, type Vector3 } from '../engine/math/vector3.ts';
import type { Stage } from '../engine/view/stage.ts';
import { diagonal } from './framing.ts';

export interface Guides {
  readonly grid: number[];
  readonly axes: number[];
  readonly labels: {
    readonly text: string;
    readonly at: Vector3;
    readonly kind: 'name' | 'number';
    readonly lean: number;
  }[];
}

/** In diagonals of the scene. */
const CLEARANCE = 0.015;
const TICK_LENGTH = 0.008;
const LABEL_GAPS = { number: 0.017, name: 0.06 };

/** Along the scene's diagonal. */
const [MOST_TICKS, PIXELS_PER_TICK] = [9, 75];

/** Round numbers from `low` to `high`, about `count` of them. */
function roundValues(low: number, high: number, count: number): number[] {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((digit) => digit * power * 1.5 >= rough) ?? 10);
  const first = Math.ceil(low / step);
  const length = Math.max(0, Math.floor(high / step) - first + 1) || 0;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(14)));
}

/** A grid under the scene, and for a slice three axes along the edges nearest to the viewer. */
export function guidesOf(stage: Stage, { width, height }: { width: number; height: number }): Guides {
  const { extent, placement, flat } = stage;
  const size = diagonal(extent);
  const low = triple((i) => extent.low[i] - CLEARANCE * size);
  const high = triple((i) => extent.high[i] + CLEARANCE * size);
  // Seen from below, the grid goes to the top, where it hides nothing.
  const floor = flat || stage.bodies ? extent.low[2] - 0.002 * size : (stage.from[2] < 0 ? high : low)[2];
  const ticks = Math.min(MOST_TICKS, Math.min(width, 1.3 * height) / PIXELS_PER_TICK);
  const guides: Guides = { grid: [], axes: [], labels: [] };
  const sides = stage.from.map((part) => (part > 0 ? 1 : -1));
  const edge = (axis: number, side: number): number => (side > 0 ? high : low)[axis];

  for (let axis = 0; axis < (flat ? 2 : 3); axis++) {
    const [origin, scale] = [placement.origin[axis], placement.scale[axis]];
    const count = Math.max(2, (ticks * (high[axis] - low[axis])) / size);
    const values = roundValues(low[axis] / scale + origin, high[axis] / scale + origin, count);
    // The upright axis stands at the far end of the y axis's edge, clear of the scene.
    const across = axis === 2 ? 0 : 1 - axis;
    const base = [edge(0, sides[0]), edge(1, axis === 2 ? -sides[1] : sides[1]), floor];
    const point = (along: number, out: number): Vector3 =>
      triple((i) => (i === axis ? along : base[i] + (i === across ? sides[across] * out * size : 0)));
    // Labels grow away from the scene, by how far their way out points to the right on screen.
    const lean =
      (sides[across] * (across ? stage.from[0] : -stage.from[1])) / Math.hypot(stage.from[0], stage.from[1]);
    const isNamed = stage.mode === 'state' && axis < stage.axes.length;
    for (const value of values) {
      const along = (value - origin) * scale;
      if (axis < 2)
        guides.grid.push(...point(along, 0), ...point(along, (low[across] - high[across]) / size));
      if (!isNamed) continue;
      guides.axes.push(...point(along, 0), ...point(along, TICK_LENGTH));
      // The foot of the upright axis belongs to the last number of the y axis.
      if (axis === 2 && Math.abs(along - floor) < 2 * CLEARANCE * size) continue;
      guides.labels.push({
        text: String(value).replace('-', '−'),
        at: point(along, LABEL_GAPS.number),
        kind: 'number',
        lean,
      });
    }
    if (!isNamed) continue;
    guides.axes.push(...point(low[axis], 0), ...point(high[axis], 0));
    guides.labels.push({
      text: stage.axes[axis],
      at: point((low[axis] + high[axis]) / 2, LABEL_GAPS.name * Math.sqrt(MOST_TICKS / ticks)),
      kind: 'name',
      lean,
    });
  }
  return guides;
}
