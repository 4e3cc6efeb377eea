import { Vector3 } from 'three';
import { triple, type Vector3 as Triple } from '../engine/math/vector3.ts';
import type { Extent, Stage, Surface } from '../engine/view/stage.ts';
import type { Camera } from '../store/view/actions.ts';

/** In degrees. A long lens keeps the look of a technical drawing. */
export const FIELD_OF_VIEW = 26;

const MARGIN = 1.13;
/** Pixels left free for the cards along the top and for the labels' text, unless they take too much of the height. */
const INSETS = { cards: 90, labels: 24, mostShare: 0.3 };
const SAMPLES = 1500;

export function diagonal({ low, high }: Extent): number {
  return Math.hypot(...triple((i) => high[i] - low[i]));
}

function corners({ low, high }: Extent): Vector3[] {
  return Array.from(
    { length: 8 },
    (_, corner) => new Vector3(...triple((i) => (corner & (1 << i) ? high : low)[i])),
  );
}

/** Backs away until everything fits. A round surface may come closer than the corners of its box would. */
export function frame(
  stage: Stage,
  surface: Surface,
  labels: readonly Triple[],
  { width, height }: { width: number; height: number },
  isBare: boolean,
): Camera {
  const { low, high } = stage.extent;
  const target = new Vector3(...triple((i) => (low[i] + high[i]) / 2));
  const back = new Vector3(...stage.from).normalize();
  const right = new Vector3(0, 0, 1).cross(back).normalize();
  const up = back.clone().cross(right);
  const samples = [surface.free, surface.blocked].flatMap(({ positions }) =>
    Array.from({ length: positions.length && SAMPLES }, (_, i) =>
      new Vector3().fromArray(positions, 3 * Math.floor((i * positions.length) / 3 / SAMPLES)),
    ),
  );
  const drawnIn = corners(stage.extent).map((corner) =>
    corner.lerp(target, stage.flat ? 0 : samples.length ? 0.17 : 0.05),
  );
  const points = [...samples, ...drawnIn, ...labels.map((at) => new Vector3(...at))].map((point) =>
    point.sub(target),
  );
  // Along each direction on screen, two opposite planes of the view close in on the points.
  const slope = Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
  const [top, bottom] = [isBare ? INSETS.labels : INSETS.cards, INSETS.labels];
  const covered = Math.min(INSETS.mostShare, (top + bottom) / height);
  const fits = [(slope * width) / height / MARGIN, slope * (1 - covered)].map((spread, i) => {
    const way = i ? up : right;
    const [most, least] = [1, -1].map(
      (side) => side * Math.max(...points.map((point) => side * point.dot(way) + spread * point.dot(back))),
    );
    return { shift: way.clone().multiplyScalar((most + least) / 2), distance: (most - least) / (2 * spread) };
  });
  for (const { shift } of fits) target.add(shift);
  const distance = Math.max(...fits.map((fit) => fit.distance));
  const lift = (covered * (top - bottom)) / (top + bottom);
  target.addScaledVector(up, lift * slope * distance);
  back.multiplyScalar(distance);
  return { position: back.add(target).toArray(), target: target.toArray() };
}
