// What lessons do to the scene, and how they leave it as they found it.
import { useEffect } from 'react';
import type { Vector3 } from '../../engine/math/vector3.ts';
import { chartPoints } from '../../scene/charts.ts';
import { useRun } from '../../store/run/actions.ts';
import { useView } from '../../store/view/actions.ts';
import { stopFlying } from './camera.ts';

/** Without charts, a close view spans this many steps. */
const STEPS_IN_VIEW = 8;

/** The corners of a chart as it is shown now. */
export function chartPatch(chart: number): Vector3[] {
  const flat = chartPoints(useRun.getState().timeline.charts, chart, (corner) => [corner]);
  return Array.from({ length: flat.length / 3 }, (_, i) => [flat[3 * i], flat[3 * i + 1], flat[3 * i + 2]]);
}

/** About the radius of a chart, in the scene. */
export function closeRadius(): number {
  const { settings, problem } = useRun.getState();
  const { placement, axes = [] } = useView.getState().stage ?? {};
  const radius = Number(settings.radius ?? STEPS_IN_VIEW * Number(settings.delta ?? problem?.delta));
  return radius * Math.max(...(placement?.scale.slice(0, axes.length) ?? [1]));
}

export function useBorrowedScene(): void {
  useEffect(() => {
    const { layers } = useView.getState();
    return () => {
      stopFlying();
      useView.setState({ layers, camera: null, marks: null });
    };
  }, []);
}
