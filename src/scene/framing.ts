import { Vector3 } from 'three';
import { triple, type Vector3 as Triple } from '../engine/math/vector3.ts';
import type { Extent, Stage, Surface } from '../engine/view/stage.ts';
import type { Camera } from '../store/view/actions.ts';

/** In degrees. A long lens keeps the look of a technical drawing. */
export const FIELD_OF_VIEW = 26;

const MARGIN = 1.13;
/** Pixels left free for the cards along the top and for the labels' text, unless they take too much of the height. */
const INSETS = { cards: 104, labels: 24, mostShare: 0.3 };
const SAMPLES = 1500;
const [LETTER_WIDTH, MOST_LETTERS] = [7, 12];

/** The axes' lines as a flat list of points, and their labels. */
interface Lettering {
  readonly axes: readonly number[];
  readonly labels: readonly { readonly at: Triple; readonly text: string; readonly lean: number }[];
}

export function diagonal({ low, high }: Extent): number {
  return Math.hypot(...triple((i) => high[i] - low[i]));
}

function corners({ low, high }: Extent): Vector3[] {
  return Array.from(
    { length: 8 },
    (_, corner) => new Vector3(...triple((i) => (corner & (1 << i) ? high : low)[i])),
  );
}

function samplesOf({ free, blocked }: Surface): Vector3[] {
  return [free, blocked].flatMap(({ positions }) =>
    Array.from({ length: positions.length && SAMPLES }, (_, i) =>
      new Vector3().fromArray(positions, 3 * Math.floor((i * positions.length) / 3 / SAMPLES)),
    ),
  );
}

/** Backs away until everything fits. A round surface may come closer than the corners of its box would. */
export function frame(
  stage: Stage,
  surface: Surface,
  { axes, labels }: Lettering,
  { width, height }: { width: number; height: number },
  isBare: boolean,
): Camera {
  const { low, high } = stage.extent;
  const centre = new Vector3(...triple((i) => (low[i] + high[i]) / 2));
  const back = new Vector3(...stage.from).normalize();
  const right = new Vector3(0, 0, 1).cross(back).normalize();
  const up = back.clone().cross(right);
  const slope = Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
  const [top, bottom] = [isBare ? INSETS.labels : INSETS.cards, INSETS.labels];
  const covered = Math.min(INSETS.mostShare, (top + bottom) / height);

  // Along each direction on screen, two opposite planes of the view close in on the points.
  const fit = (points: readonly Vector3[]): { target: Vector3; distance: number } => {
    const offsets = points.map((point) => point.clone().sub(centre));
    const target = centre.clone();
    const distances = [(slope * width) / height / MARGIN, slope * (1 - covered)].map((spread, i) => {
      const way = i ? up : right;
      const [most, least] = [1, -1].map(
        (side) =>
          side * Math.max(...offsets.map((point) => side * point.dot(way) + spread * point.dot(back))),
      );
      target.addScaledVector(way, (most + least) / 2);
      return (most - least) / (2 * spread);
    });
    return { target, distance: Math.max(...distances) };
  };

  const samples = samplesOf(surface);
  const points = [
    ...samples,
    ...corners(stage.extent).map((corner) =>
      corner.lerp(centre, stage.flat ? 0 : samples.length ? 0.17 : 0.05),
    ),
    ...Array.from({ length: axes.length / 3 }, (_, i) => new Vector3().fromArray(axes, 3 * i)),
    ...labels.map(({ at }) => new Vector3(...at)),
  ];
  // Text has a size in pixels, so a first fit tells how far it reaches.
  const pixel = (2 * slope * fit(points).distance) / height;
  const textEnds = labels.map(({ at, text, lean }) =>
    new Vector3(...at).addScaledVector(
      right,
      lean * pixel * LETTER_WIDTH * Math.min(text.length, MOST_LETTERS),
    ),
  );
  const { target, distance } = fit([...points, ...textEnds]);
  const lift = (covered * (top - bottom)) / (top + bottom);
  target.addScaledVector(up, lift * slope * distance);
  return { position: back.multiplyScalar(distance).add(target).toArray(), target: target.toArray() };
}
