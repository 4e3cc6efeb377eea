import { Vector3 } from 'three';
import type { Extent, Stage, Surface } from '../engine/view/stage.ts';
import { triple } from '../engine/view/vectors.ts';
import type { Camera } from '../store/view.ts';

/** In degrees. A long lens keeps the look of a technical drawing. */
export const FIELD_OF_VIEW = 26;

const OBLIQUE = [0.55, -1, 0.62] as const;
const ABOVE = [0, -0.001, 1] as const;
const MARGIN = 1.2;
const SAMPLES = 1500;

export function diagonal({ low, high }: Extent): number {
  return Math.hypot(...triple((i) => high[i] - low[i]));
}

/** The direction from the scene to the camera, when the user has not moved it. */
export function lookFrom({ from, flat }: Stage): Vector3 {
  const direction = new Vector3(...(from?.some(Boolean) ? from : flat ? ABOVE : OBLIQUE)).normalize();
  return direction.x || direction.y ? direction : direction.setY(ABOVE[1]);
}

function corners({ low, high }: Extent): Vector3[] {
  return Array.from(
    { length: 8 },
    (_, corner) => new Vector3(...triple((i) => (corner & (1 << i) ? high : low)[i])),
  );
}

/** Backs away until everything fits. A round surface may come closer than the corners of its box would. */
export function frame(stage: Stage, surface: Surface, aspect: number): Camera {
  const { low, high } = stage.extent;
  const target = new Vector3(...triple((i) => (low[i] + high[i]) / 2));
  const back = lookFrom(stage);
  const right = new Vector3(0, 0, 1).cross(back).normalize();
  const up = back.clone().cross(right);
  const samples = [surface.free, surface.blocked].flatMap(({ positions }) =>
    Array.from({ length: positions.length && SAMPLES }, (_, i) =>
      new Vector3().fromArray(positions, 3 * Math.floor((i * positions.length) / 3 / SAMPLES)),
    ),
  );
  const drawnIn = corners(stage.extent).map((corner) =>
    corner.lerp(target, stage.flat ? 0 : samples.length ? 0.17 : 0.1),
  );
  const slope = Math.tan((FIELD_OF_VIEW * Math.PI) / 360) / MARGIN;
  const distances = [...samples, ...drawnIn].map((point) => {
    point.sub(target);
    return point.dot(back) + Math.max(Math.abs(point.dot(up)), Math.abs(point.dot(right)) / aspect) / slope;
  });
  return {
    position: back
      .multiplyScalar(Math.max(...distances))
      .add(target)
      .toArray(),
    target: target.toArray(),
  };
}
