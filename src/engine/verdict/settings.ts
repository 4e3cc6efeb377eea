import { PROMISED } from '../manifold/kernel/tolerances.ts';
import { choosePlanner } from '../planners/registry.ts';
import type { Problem, Settings } from '../problem/problem.ts';
import { resolveSettings } from '../run/settings.ts';

/** The problem's settings under some layers, of which the last counts most. */
export function resolved(problem: Problem, ...layers: Settings[]): Settings {
  const given: Settings = Object.assign({}, problem.settings, ...layers);
  return { ...given, ...resolveSettings(problem, choosePlanner(problem), given) };
}

export function toleranceOf({ tolerance, delta }: Settings): number {
  return Number(tolerance ?? PROMISED.residual * Number(delta));
}

/** A result may claim anything, but a waypoint more than one of the problem's steps off a constraint is just off. */
export function bounded(claimed: Settings, own: Settings): Settings {
  const most = Math.max(toleranceOf(own), Number(own.delta));
  return toleranceOf(claimed) > most ? { ...claimed, tolerance: most } : claimed;
}

/** Room for rows that are each up to `distance` from the true ones. */
export function widened(settings: Settings, distance: number): Settings {
  const delta = Number(settings.delta) + (2 * distance) / PROMISED.meanStep;
  return { ...settings, delta, tolerance: toleranceOf(settings) + distance };
}
