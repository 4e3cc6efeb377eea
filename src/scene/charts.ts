import { Vector3, type Ray } from 'three';
import type { Track } from '../store/run/track.ts';
import { HIDDEN, TRACK_VERTICES, VERTEX_SIZE } from '../worker/batch.ts';

const CORNERS = TRACK_VERTICES.charts;

function corner(charts: Track, chart: number, index: number, out = new Vector3()): Vector3 {
  return out.fromArray(charts.vertices, chart * charts.slotSize + (index % CORNERS) * VERTEX_SIZE);
}

/** Points of the chart's polygon, as many per corner as `pattern` names. */
export function chartPoints(charts: Track, chart: number, pattern: (corner: number) => number[]): number[] {
  if (chart >= charts.count || charts.groupOf(chart) === HIDDEN) return [];
  const indices = Array.from({ length: CORNERS }, (_, i) => pattern(i)).flat();
  return indices.flatMap((index) => corner(charts, chart, index).toArray());
}

/** The nearest chart that a ray meets. */
export function pickChart(charts: Track, ray: Ray): { chart: number; distance: number } | null {
  const [a, b, c, hit] = [0, 1, 2, 3].map(() => new Vector3());
  let nearest = null;
  for (let chart = 0; chart < charts.count; chart++) {
    corner(charts, chart, 0, a);
    for (let i = 2; i < CORNERS && charts.groupOf(chart) !== HIDDEN; i++) {
      if (!ray.intersectTriangle(a, corner(charts, chart, i - 1, b), corner(charts, chart, i, c), false, hit))
        continue;
      const distance = hit.distanceTo(ray.origin);
      if (!nearest || distance < nearest.distance) nearest = { chart, distance };
    }
  }
  return nearest;
}
