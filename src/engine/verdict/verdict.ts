import type { PathFile } from '../export/path-file.ts';
import { PROMISED } from '../manifold/kernel/tolerances.ts';
import { choosePlanner } from '../planners/registry.ts';
import type { Fault, Problem, Settings, Trajectory } from '../problem/problem.ts';
import { normaliseSettings, resolveSettings } from '../run/settings.ts';
import { makeContinuous, unitFactors } from './conventions.ts';
import { unround } from './rounding.ts';

export type Verdict = {
  /** What was skipped or assumed in reading the path's file. */
  readonly notes?: readonly string[];
} & (
  | {
      readonly valid: true;
      readonly length: number;
      /** Set if the path holds only with an `allowance`: its fault without one. */
      readonly caveat?: string;
      /** The result's own settings, the rounding of its numbers, or both, in words. */
      readonly allowance?: string;
    }
  | { readonly valid: false; readonly waypoint: number; readonly reason: string }
);

export const OWN_SETTINGS = "the result's own settings";

function toTrajectory(rows: readonly number[][], { times, actions }: PathFile): Trajectory {
  return {
    points: Float64Array.from(rows.flat()),
    times: times && Float64Array.from(times),
    actions: actions && Float64Array.from(actions.flat()),
  };
}

function resolved(problem: Problem, ...layers: Settings[]): Settings {
  const given: Settings = Object.assign({}, problem.settings, ...layers);
  return { ...given, ...resolveSettings(problem, choosePlanner(problem), given) };
}

function toleranceOf({ tolerance, delta }: Settings): number {
  return Number(tolerance ?? PROMISED.residual * Number(delta));
}

/** A result may claim anything, but a waypoint more than one of the problem's steps off a constraint is just off. */
function bounded(claimed: Settings, own: Settings): Settings {
  const most = Math.max(toleranceOf(own), Number(own.delta));
  return toleranceOf(claimed) > most ? { ...claimed, tolerance: most } : claimed;
}

/** Room for rows that are each up to `distance` from the true ones. */
function widened(settings: Settings, distance: number): Settings {
  const delta = Number(settings.delta) + (2 * distance) / PROMISED.meanStep;
  return { ...settings, delta, tolerance: toleranceOf(settings) + distance };
}

function judgePath(
  problem: Problem,
  file: PathFile,
  factors: number[],
  overrides: Settings,
  strict: boolean,
): Verdict {
  if (!file.path.length) return { valid: false, waypoint: 0, reason: 'the path has no waypoints' };
  const rows = file.path.map((row) => row.map((value, j) => value * factors[j]));
  if (file.settings?.delta === undefined) makeContinuous(rows, problem);
  const own = resolved(problem, overrides);
  const claimed = file.settings ? bounded(resolved(problem, file.settings, overrides), own) : own;
  const asGiven = toTrajectory(rows, file);

  const firstFault = problem.verify(asGiven, claimed);
  const unrounded = firstFault && unround(problem, rows, file.path, factors);
  const faultUnder = (settings: Settings): Fault | null =>
    unrounded
      ? problem.verify(toTrajectory(unrounded.rows, file), widened(settings, unrounded.distance))
      : problem.verify(asGiven, settings);
  const fault = unrounded ? faultUnder(claimed) : firstFault;
  if (fault) {
    const isDoubtful = unrounded?.isTooCoarse && / off /.test(fault.reason);
    const hint = isDoubtful
      ? `. If the numbers were rounded to ${unrounded.precision}, print more digits`
      : '';
    return { valid: false, waypoint: fault.waypoint, reason: fault.reason + hint };
  }

  const ownFault = claimed === own ? null : faultUnder(own);
  const caveat = ownFault ?? firstFault;
  const length = problem.length(asGiven);
  if (!caveat) return { valid: true, length };
  if (strict) return { valid: false, ...caveat };
  const allowances = [ownFault && OWN_SETTINGS, unrounded && `rounding to ${unrounded.precision}`];
  return { valid: true, length, caveat: caveat.reason, allowance: allowances.filter(Boolean).join(' and ') };
}

/** `settings` override those of the path's file and of the problem. If `strict`, a caveat makes a path invalid. */
export function judge(problem: Problem, file: PathFile, settings: Settings = {}, strict = false): Verdict {
  const { factors, notes: unitNotes } = unitFactors(problem.variables, file.units);
  const verdict = judgePath(problem, file, factors, normaliseSettings(settings), strict);
  const notes = [...(file.notes ?? []), ...unitNotes];
  return notes.length ? { ...verdict, notes } : verdict;
}
